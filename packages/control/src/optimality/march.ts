import { evaluateTerms, JacobianSum, type Services, type System } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import { invertOn, Partition } from "../control/partition.js";
import type { Plant } from "../control/plant.js";
import { SteadyState } from "../control/steady-sweeps.js";
import type { Stepping } from "../control/stepping.js";

/** Solves a system from its first state, and returns it at every level. */
export type March = () => Promise<Float64Array[]>;

export function marchOf(
  { stage, levels, pauses }: Plant,
  system: System,
  first: Vector,
  stepping?: Stepping,
): March {
  if (!stepping) {
    const steady = new SteadyState(stage.context, system, first);
    return async () => {
      await steady.solve();
      return [steady.state.values.slice()];
    };
  }
  const [u, next] = [system.arena.vector(system.size), system.arena.vector(system.size)];
  return async () => {
    const states = [first.values.slice()];
    stepping.stepper.reset?.();
    for (const t of levels.times.slice(0, -1)) {
      u.values.set(states[states.length - 1]);
      stepping.controller.step(t, u, next, stepping.time.end);
      states.push(next.values.slice());
      await pauses.take();
    }
    return states;
  };
}

/** Gives a state of a linear system the algebraic unknowns that go with its species. */
export function settle(system: System, t: number, u: Vector, services: Services): void {
  if (!system.blocks.some(({ algebraic }) => algebraic)) return;
  system.arena.withScratch((arena) => {
    const constraints = new Partition({ ...system, arena }, ({ algebraic }) => algebraic);
    const [residual, change] = [arena.vector(system.size), arena.vector(constraints.size)];
    evaluateTerms(system, t, u, residual);
    constraints.extract(residual, change);
    const matrix = new JacobianSum(arena, system.terms).assemble(
      t,
      u,
      system.terms.map(() => -1),
    );
    invertOn(constraints, matrix, services).solve(change, change);
    constraints.accumulate(1, u, change);
    constraints.embed(change, u);
  });
}
