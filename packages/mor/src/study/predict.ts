import {
  blockOf,
  brief,
  evaluateTerms,
  SolveError,
  type ReducedSystem,
  type StudyContext,
  type System,
} from "@morphogen/core";
import { axpy, copy, maxNorm } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { length } from "../dense/columns.js";
import type { Trained } from "./train.js";

/** A state this many times larger than any in training is no prediction. */
const DIVERGED = 1e3;

/** A reduced run, kept at the output times. */
export interface Prediction {
  /** The most modes that any species has. */
  readonly rank: number;
  readonly unknowns: number;
  readonly description: string;
  /** Projecting the operators costs more on a finer mesh; the steps do not. */
  readonly seconds: { readonly projection: number; readonly online: number };
  /** The full state at an output time, by its number. */
  lift(output: number, out: Vector): void;
}

/** Runs the reduced model at `scale` times its size, handing over from zone to zone. Throws `SolveError` if it diverges. */
export async function predict(
  context: StudyContext,
  full: System,
  trained: Trained,
  times: readonly number[],
  scale: number,
): Promise<Prediction> {
  const began = performance.now();
  const frames: { system: ReducedSystem; state: Vector }[] = [];
  const handover = context.initialState(full);
  const systems = trained.zones.map(({ reduction }) => reduction.system(scale));
  let online = 0;

  for (const [zone, { time }] of trained.zones.entries()) {
    const system = systems[zone];
    const initial = system.arena.vector(system.size);
    system.project(handover, initial);
    // Linear terms are projected when they are first used.
    system.arena.withScratch((scratch) =>
      evaluateTerms(system, time.start, initial, scratch.vector(system.size)),
    );
    const run = context.start(system, { ...context.problem, time }, { initial, quiet: scale !== 1 });
    const firstStep = performance.now();
    while (times[frames.length] <= time.end) {
      const t = times[frames.length];
      await run.advance(t);
      const state = system.arena.vectorOf(run.stateAt(t));
      frames.push({ system, state });
      // The modes have length 1, so a coefficient is at most the largest entry times the root of their number.
      if (maxNorm(state) > DIVERGED * trained.largest * Math.sqrt(full.size))
        throw new SolveError(`By t = ${brief(t)} it is far larger than any state in training.`);
    }
    await run.advance(time.end);
    online += (performance.now() - firstStep) / 1000;
    system.lift(run.state, handover);
  }
  full.arena.release(handover);
  const last = systems[systems.length - 1];
  return {
    rank: Math.max(...last.blocks.map(({ size, algebraic }) => (algebraic ? 0 : size))),
    unknowns: last.size,
    description: last.description,
    seconds: { projection: (performance.now() - began) / 1000 - online, online },
    lift: (output, out) => frames[output].system.lift(frames[output].state, out),
  };
}

/** ‖u − reference‖/‖reference‖ for each species, in the 2-norm of its unknowns. */
export function relativeGaps(full: System, u: Vector, reference: Vector): Record<string, number> {
  return full.arena.withScratch((scratch) => {
    const gap = scratch.vector(full.size);
    copy(u, gap);
    axpy(-1, reference, gap);
    const species = full.blocks.filter(({ algebraic }) => !algebraic);
    const relative = (own: number, size: number): number => (own === 0 ? 0 : own / size);
    return Object.fromEntries(
      species.map((block) => [
        block.name,
        relative(length(blockOf(gap, block)), length(blockOf(reference, block))),
      ]),
    );
  });
}
