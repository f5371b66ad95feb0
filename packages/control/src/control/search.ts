import { brief, SolveError, type Choice, type Iterate, type Optimiser, type Progress } from "@morphogen/core";
import { optimality, project } from "../optimisers/box.js";
import type { ControlOptions } from "./options.js";
import type { ReducedCost } from "./reduced-cost.js";

export interface Search {
  readonly best: Iterate;
  /** The rule that ended it. Only the first is a success. */
  readonly stop: "tolerance" | "iterations" | "stalled" | "interrupted";
  readonly history: readonly { readonly cost: number; readonly optimality: number }[];
}

/** What the tolerance is a share of. A good first guess must not make it harder to meet. */
async function referenceOptimality(objective: ReducedCost, start: Iterate): Promise<number> {
  const guessed = objective.space.guess.some((value) => value !== 0);
  const plain = guessed
    ? await objective.evaluate(project(objective, new Float64Array(start.point.length)))
    : undefined;
  return Math.max(optimality(objective, start), plain ? optimality(objective, plain) : 0);
}

export async function search(
  objective: ReducedCost,
  start: Iterate,
  optimiser: Choice<Optimiser>,
  { tolerance, iterations }: ControlOptions,
  progress: Progress,
): Promise<Search> {
  const reference = await referenceOptimality(objective, start);
  const descent = optimiser.contribution.descend(objective, start, optimiser.options)[Symbol.asyncIterator]();
  const history: Search["history"][number][] = [];
  let [best, current] = [start, start];
  try {
    for (;;) {
      const left = optimality(objective, current);
      history.push({ cost: current.cost, optimality: left });
      if (left <= tolerance * reference) return { best: current, stop: "tolerance", history };
      if (current.cost <= best.cost) best = current;
      if (history.length > iterations) return { best, stop: "iterations", history };
      progress.update(
        Math.max(0, Math.log(left / reference) / Math.log(tolerance)),
        `iteration ${history.length}, cost ${brief(current.cost)}`,
      );
      const next = await descent.next();
      if (next.done) return { best, stop: "stalled", history };
      current = next.value;
    }
  } catch (error) {
    if (!SolveError.is(error) || !objective.pauses.interrupted) throw error;
    return { best, stop: "interrupted", history };
  } finally {
    progress.finish();
  }
}
