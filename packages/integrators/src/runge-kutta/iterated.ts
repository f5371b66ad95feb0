import {
  blockNorms,
  blockOf,
  evaluateTerms,
  type Step,
  type Stepper,
  type StepperContext,
} from "@morphogen/core";
import { combine, copy, NumericalError, sumInto } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { sizesOf } from "../control/error-scale.js";
import { together } from "../split.js";
import { stageSolver } from "../stage/index.js";
import { stored } from "../stored.js";
import { entryOf, type Tableau } from "../tableaux/tableau.js";

const TOLERANCE = 1e-14;
const MOST_SWEEPS = 200;

/**
 * A Runge–Kutta method with a full tableau for each block, whose stages are found by fixed-point iteration.
 * That converges for steps at which an explicit method is stable, and ends at once if the stages can be ordered.
 */
export function iteratedRungeKutta(context: StepperContext, tableaux: readonly Tableau[]): Stepper {
  const { system, arena } = context;
  const { c, order } = tableaux[0];
  const storage = stageSolver(context, []);
  const vector = (): Vector => arena.vector(system.size);
  const [slopes, values] = [c.map(vector), c.map(vector)];
  const [rhs, scratch, change] = [vector(), vector(), vector()];

  function solve(
    { t, dt, u }: Step,
    node: number,
    base: Vector,
    weight: (tableau: Tableau, j: number) => number,
    out: Vector,
  ): void {
    system.blocks.forEach((block, index) => {
      const terms = slopes.map(
        (slope, j) => [dt * weight(tableaux[index], j), blockOf(slope, block)] as const,
      );
      sumInto(blockOf(rhs, block), blockOf(base, block), terms);
    });
    storage.solve({ t: t + node * dt, gamma: 0, rhs, origin: u, guess: u }, out);
  }

  /** Updates every stage once, and returns a row of a block that is still changing. */
  function sweep(step: Step, base: Vector): number | undefined {
    let unsettled: number | undefined;
    c.forEach((node, i) => {
      solve(step, node, base, (tableau, j) => entryOf(tableau, i, j), step.next);
      combine(1, step.next, -1, values[i], change);
      copy(step.next, values[i]);
      evaluateTerms(system, step.t + node * step.dt, values[i], slopes[i]);
      const [sizes, changes] = [sizesOf(system, step.u, values[i]), blockNorms(system, change)];
      unsettled ??= system.blocks.find((_, block) => !(changes[block] <= TOLERANCE * sizes[block]))?.start;
    });
    return unsettled;
  }

  return {
    order,
    ...together({ storage }),
    attempt(step) {
      const base = stored(system, step.t, step.u, scratch);
      c.forEach((node, i) => {
        copy(step.u, values[i]);
        evaluateTerms(system, step.t + node * step.dt, step.u, slopes[i]);
      });
      for (let sweeps = 1, row = sweep(step, base); row !== undefined; row = sweep(step, base)) {
        if (++sweeps > MOST_SWEEPS)
          throw new NumericalError("not-converged", "the iteration for the stages does not converge", row);
      }
      solve(step, 1, base, ({ b }, j) => b[j], step.next);
    },
  };
}
