import { brief, SolveError, type Choice, type Iterate, type Optimiser, type Snapshot } from "@morphogen/core";
import { optimality, project } from "../optimisers/box.js";
import type { ControlCost } from "./reduced-cost.js";
import { isStationary } from "./rounding.js";
import type { Stage } from "./stage.js";

/** A change of the cost below this share of it may be rounding. */
const NOISE = 1e-13;

export interface Progress {
  readonly cost: number;
  readonly optimality: number;
}

export interface Search {
  /** The best point, with its cost. */
  readonly point: Float64Array;
  readonly cost: number;
  /** The rule that ended it. Only the first is a success. */
  readonly stop: "tolerance" | "iterations" | "stalled" | "interrupted";
  readonly history: readonly Progress[];
}

export function snapshotOf(point: Float64Array, history: readonly Progress[], reference = 1): Snapshot {
  const rows = Float64Array.from(history.flatMap(({ cost, optimality }) => [cost, optimality]));
  return { numbers: { reference }, vectors: { point, history: rows } };
}

/** The rows before that of the saved point, which the search makes again. */
export function earlierHistory(saved?: Snapshot): Progress[] {
  const rows = saved?.vectors.history ?? [];
  return Array.from({ length: rows.length / 2 - 1 }, (_, row) => ({
    cost: rows[2 * row],
    optimality: rows[2 * row + 1],
  }));
}

/** @param left The share of the first optimality that is left. */
export function showProgress({ context, options }: Stage, history: readonly Progress[], left: number): void {
  context.services.progress.update(
    Math.max(0, Math.log(left) / Math.log(options.tolerance)) || 0,
    `iteration ${history.length}, cost ${brief(history[history.length - 1].cost)}`,
  );
}

/** What the tolerance is a share of. A good first guess must not make it harder to meet. */
async function referenceOptimality(objective: ControlCost, start: Iterate): Promise<number> {
  const guessed = objective.space.guess.some((value) => value !== 0);
  const plain = guessed
    ? await objective.evaluate(project(objective, new Float64Array(start.point.length)))
    : undefined;
  return Math.max(optimality(objective, start), plain ? optimality(objective, plain) : 0);
}

/** @param saved How far an earlier call came. `start` is then at its point. */
export async function search(
  stage: Stage,
  objective: ControlCost,
  { start, saved }: { readonly start: Iterate; readonly saved?: Snapshot },
  optimiser: Choice<Optimiser>,
): Promise<Search> {
  const { tolerance, iterations } = stage.options;
  const reference = saved?.numbers.reference ?? (await referenceOptimality(objective, start));
  const descent = optimiser.contribution.descend(objective, start, optimiser.options)[Symbol.asyncIterator]();
  const history = earlierHistory(saved);
  const merit = (iterate: Iterate): number =>
    objective.inexact ? optimality(objective, iterate) : iterate.cost;
  const negligible = objective.negligible();
  let best = start;

  async function descend(): Promise<Search["stop"]> {
    for (let current = start; ;) {
      const left = optimality(objective, current);
      const converged = left <= tolerance * reference;
      history.push({ cost: current.cost, optimality: left });
      if (converged || merit(current) <= merit(best)) best = current;
      if (converged) return "tolerance";
      if (history.length > iterations) return "iterations";
      await stage.milestones.keep(snapshotOf(best.point, history, reference), false);
      showProgress(stage, history, left / reference);
      const next = await descent.next();
      const gain = next.done ? 0 : Math.abs(next.value.cost - current.cost);
      // A search that starts at its optimum has no gradient to measure its progress by.
      const isIdle = current === start && gain <= negligible + NOISE * Math.abs(start.cost);
      if (isIdle && (await isStationary(objective, start, negligible))) return "tolerance";
      if (next.done) return "stalled";
      current = next.value;
    }
  }

  const stop = await descend()
    .catch((error: unknown) => {
      if (SolveError.is(error) && objective.pauses.interrupted) return "interrupted" as const;
      throw error;
    })
    .finally(() => stage.context.services.progress.finish());
  await stage.milestones.keep(snapshotOf(best.point, history, reference), true);
  return { point: best.point, cost: best.cost, stop, history };
}
