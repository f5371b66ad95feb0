import type { Iterate, Objective, Optimiser } from "@morphogen/core";
import { freeWeights, inner, project, restricted, scaled, shifted } from "./box.js";
import { firstStep, searchLine } from "./line-search.js";

/** Conjugacy needs the slope along a line to fall to this share. */
const LEVELLED = 0.1;
const MOST_SECANTS = 4;
const LONGEST_SECANT = 10;

/** Moves on along the line from `from` through `found`, to where the secant of the slope is 0. */
async function levelOut(objective: Objective, from: Iterate, found: Iterate): Promise<Iterate> {
  let best = found;
  for (let count = 0; count < MOST_SECANTS; count++) {
    const line = shifted(best.point, -1, from.point);
    const [before, after] = [from, best].map(({ gradient }) => inner(objective.weights, gradient, line));
    if (Math.abs(after) <= -LEVELLED * before) break;
    const share = after > before ? Math.min(LONGEST_SECANT, before / (before - after)) : LONGEST_SECANT;
    const trial = await objective.evaluate(project(objective, shifted(from.point, share, line)), best.cost);
    if (!trial || !(trial.cost < best.cost)) break;
    best = trial;
  }
  return best;
}

/** Polak and Ribière (1969), restarted whenever β would be negative or the direction does not descend. */
export const polakRibiere: Optimiser = {
  name: "polak-ribiere",
  description: "Nonlinear conjugate gradients, with bounds",
  async *descend(objective, start) {
    const { weights } = objective;
    let [current, step, beta] = [start, firstStep(objective, start), 0];
    let direction: Float64Array = new Float64Array(weights.length);
    for (;;) {
      const free = freeWeights(objective, current);
      const { gradient } = current;
      direction = restricted(free, shifted(scaled(beta, direction), -1, gradient));
      const found = await searchLine(objective, current, direction, step);
      if (!found && beta === 0) return;
      if (!found) {
        beta = 0;
        continue;
      }
      const next = await levelOut(objective, current, found);
      const change = shifted(next.point, -1, current.point);
      step = Math.sqrt(inner(weights, change, change) / inner(weights, direction, direction));
      beta = Math.max(
        0,
        inner(free, next.gradient, shifted(next.gradient, -1, gradient)) / inner(free, gradient, gradient),
      );
      yield (current = next);
    }
  },
};
