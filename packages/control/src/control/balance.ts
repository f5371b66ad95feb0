// Controls may have unlike units. One norm for all would then see only the loudest, and stop once that has converged.
import type { Iterate } from "@morphogen/core";
import { inner, project, restricted, shifted } from "../optimisers/box.js";
import type { ControlCost } from "./reduced-cost.js";

/** A trial step changes the cost by about this share. */
const TRIAL_SHARE = 1e-2;
const [SHORTENING, MOST_TRIALS] = [1e-3, 8];
/** Curvatures within this factor of each other leave the L² product as it is. */
const TOLERATED_SPREAD = 100;

/** Along the gradient by the unknowns that have a weight in `own`. It is 0 if they have no effect at this point. */
async function curvatureOf(objective: ControlCost, at: Iterate, own: Float64Array): Promise<number> {
  const direction = restricted(own, at.gradient.slice());
  const square = inner(own, direction, direction);
  const size = Math.abs(at.cost) || 1;
  let length = (TRIAL_SHARE * size) / square;
  for (let trials = 0; square > 0 && trials < MOST_TRIALS; trials++, length *= SHORTENING) {
    const moved = await objective.evaluate(shifted(at.point, -length, direction));
    if (!moved) continue;
    const bend = length * Math.abs(inner(own, direction, shifted(moved.gradient, -1, at.gradient)));
    // A cost that is linear in a control counts as the parabola that would just reach 0.
    if (bend <= TRIAL_SHARE * size) return Math.max(bend / (length ** 2 * square), square / (2 * size));
  }
  return 0;
}

/** Weighs each control by the cost's curvature in it at the first guess, if those differ widely. */
export async function balanceControls(objective: ControlCost): Promise<void> {
  const { space, weights } = objective;
  const spans = space.spans();
  const guess = spans.length > 1 && (await objective.evaluate(project(objective, space.guess)));
  if (!guess) return;
  const curvatures: number[] = [];
  for (const [from, to] of spans)
    curvatures.push(await curvatureOf(objective, guess, weights.slice().fill(0, 0, from).fill(0, to)));
  const known = curvatures.filter((curvature) => curvature > 0);
  const least = Math.min(...known);
  if (!(Math.max(...known) > TOLERATED_SPREAD * least)) return;
  spans.forEach(([from, to], control) => {
    for (let i = from; i < to; i++) weights[i] *= curvatures[control] / least || 1;
  });
}
