import type { Iterate, Objective } from "@morphogen/core";
import { inner, optimality, project, shifted } from "./box.js";

const SUFFICIENT_DECREASE = 1e-4;
/** Costs this close, relative to their size, differ only by the errors of the solves. */
const NOISE = 1e-11;
const MOST_TRIALS = 30;

/** A step against the gradient that does not depend on units: a parabola would reach a cost of 0 with it. */
export function firstStep(objective: Objective, iterate: Iterate): number {
  const slope = optimality(objective, iterate);
  return iterate.cost === 0 ? 1 / slope : (2 * Math.abs(iterate.cost)) / slope ** 2;
}

/**
 * Armijo's rule along the projection of `from + step·direction`. Where the change of the cost is lost in noise,
 * or the gradient is not quite that of the cost, the slopes at both ends give it instead (Hager and Zhang, 2005).
 * @param ceiling The cost to get below, if it may be more than the present one.
 * @param deepestCut The least share of a rejected step that the next trial keeps.
 */
export async function searchLine(
  objective: Objective,
  from: Iterate,
  direction: Float64Array,
  step: number,
  ceiling = from.cost,
  deepestCut = 0.01,
): Promise<Iterate | undefined> {
  const { weights } = objective;
  const hopeless = objective.inexact ? undefined : ceiling + NOISE * Math.abs(from.cost);
  for (let count = 0, length = step; count < MOST_TRIALS; count++) {
    const point = project(objective, shifted(from.point, length, direction));
    const change = shifted(point, -1, from.point);
    const predicted = inner(weights, from.gradient, change);
    const trial = predicted < 0 ? await objective.evaluate(point, hopeless) : undefined;
    if (!trial) {
      length /= 4;
      continue;
    }
    const measured = trial.cost - from.cost;
    const rise =
      !objective.inexact && Math.abs(measured) > NOISE * Math.abs(from.cost)
        ? measured
        : (predicted + inner(weights, trial.gradient, change)) / 2;
    if (rise <= ceiling - from.cost + SUFFICIENT_DECREASE * predicted) return trial;
    const vertex = -predicted / (2 * (rise - predicted));
    length *= Math.min(0.5, Math.max(deepestCut, vertex));
  }
  return undefined;
}
