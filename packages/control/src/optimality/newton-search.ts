import { Pauses, SolveError } from "@morphogen/core";
import { NumericalError } from "@morphogen/linalg";
import { negligibleCost } from "../control/rounding.js";
import { earlierHistory, showProgress, snapshotOf, type Search } from "../control/search.js";
import type { Stage } from "../control/stage.js";
import { shifted } from "../optimisers/box.js";

/** Active sets may move without the steps growing shorter. After this many such steps they are taken to cycle. */
const PATIENCE = 6;
const LEAST_DAMPING = 2 ** -10;
/** A change of the cost below this share of its largest value is rounding. */
const ROUNDING = 1e-14;

/** The first-order conditions of a control problem, as equations in the states, adjoints and any controls. */
export interface Conditions {
  readonly start: Float64Array;
  /** For each unknown, the group of those with its units; -1 for one that follows from the others. */
  readonly groups: Int32Array;
  /** The cost. It is not finite where the equations make no sense. */
  measure(x: Float64Array): number;
  /** The Newton step from the point that was measured last. */
  step(x: Float64Array): Float64Array;
}

/** Measures steps against the largest that each group of unknowns has been, so that units do not matter. */
function stepSizer(groups: Int32Array): (x: Float64Array, step: Float64Array) => number {
  const scales = new Float64Array(groups.reduce((most, group) => Math.max(most, group + 1), 0));
  return (x, step) => {
    const changes = new Float64Array(scales.length);
    groups.forEach((group, i) => {
      if (group < 0) return;
      scales[group] = Math.max(scales[group], Math.abs(x[i]), Math.abs(x[i] + step[i]));
      changes[group] = Math.max(changes[group], Math.abs(step[i]));
    });
    return changes.reduce(
      (most, change, group) => (change === 0 ? most : Math.max(most, change / scales[group])),
      0,
    );
  };
}

/** Where a field is 0 at the optimum, its steps stay as large as itself. Two steps that leave the cost alone tell that. */
function isAtRest(history: Search["history"], negligible: number): boolean {
  const costs = history.map(({ cost }) => cost);
  const last = costs.slice(-3);
  return (
    last.length === 3 &&
    Math.max(...last) - Math.min(...last) <= negligible + ROUNDING * Math.max(...costs.map(Math.abs))
  );
}

/** Semismooth Newton steps. They are full ones, since an active set must be free to overshoot, unless they cycle. */
export async function newtonSearch(stage: Stage, conditions: Conditions): Promise<Search> {
  const { context, options, milestones } = stage;
  const pauses = new Pauses(context.signal, "Interrupted.");
  const saved = await milestones.begin(conditions.start.length);
  const history = earlierHistory(saved);
  const sizeOf = stepSizer(conditions.groups);
  const negligible = negligibleCost((point) => conditions.measure(point), conditions.start);
  let x = saved?.vectors.point ?? conditions.start;
  let cost = conditions.measure(x);

  /** Halves a step until it ends where the equations make sense. */
  function advance(step: Float64Array, longest: number): boolean {
    for (let length = longest; length >= LEAST_DAMPING; length /= 2) {
      const point = shifted(x, length, step);
      const trial = conditions.measure(point);
      if (!Number.isFinite(trial)) continue;
      [x, cost] = [point, trial];
      return true;
    }
    return false;
  }

  async function iterate(): Promise<Search["stop"]> {
    let [shortest, idle, damping] = [Infinity, 0, 1];
    for (;;) {
      const step = conditions.step(x);
      const size = sizeOf(x, step);
      history.push({ cost, optimality: size });

      if (size <= options.tolerance) return advance(step, 1) ? "tolerance" : "stalled";
      if (damping === 1 && isAtRest(history, negligible)) return "tolerance";
      if (history.length > options.iterations) return "iterations";
      if (size < shortest / 2) [shortest, idle, damping] = [size, 0, Math.min(1, 2 * damping)];
      else if (++idle * damping >= PATIENCE) [idle, damping] = [0, damping / 2];
      await milestones.keep(snapshotOf(x, history), false);
      showProgress(stage, history, size);
      await pauses.take();
      if (!advance(step, damping)) return "stalled";
    }
  }

  const stop = await iterate()
    .catch((error: unknown) => {
      if (SolveError.is(error) && pauses.interrupted) return "interrupted" as const;
      if (!(error instanceof NumericalError)) throw error;
      const message = `A Newton step failed: ${error.message}. Try "solver: direct", or the sweeps.`;
      if (history.length === 0) throw new SolveError(message, { cause: error });
      context.services.logger.warn(message);
      return "stalled" as const;
    })
    .finally(() => context.services.progress.finish());
  await milestones.keep(snapshotOf(x, history), true);
  return { point: x, cost, stop, history };
}
