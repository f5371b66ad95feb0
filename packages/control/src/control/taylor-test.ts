import type { Iterate, Objective } from "@morphogen/core";
import { inner, project, shifted } from "../optimisers/box.js";

/** Relative to the size of the controls. */
const FIRST_STEP = 1e-2;
const HALVINGS = 6;
/** A remainder below this share of the cost is rounding. */
const ROUNDING = 1e-12;
const LEAST_ORDER = 1.8;

export interface TaylorTest {
  readonly steps: readonly number[];
  /** |J(q + h·d) − J(q) − h·⟨∇J, d⟩| for each step h. */
  readonly remainders: readonly number[];
  /** Between the last two steps that stand clear of rounding. A cost that is linear to rounding has none. */
  readonly order: number | null;
  readonly passed: boolean;
}

/** With the right gradient the remainder falls as h², and with any other as h. The direction is random, within the bounds. */
export async function taylorTest(objective: Objective, at: Iterate, draw: () => number): Promise<TaylorTest> {
  const size = at.point.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  // Mostly upwards, since pure noise would hardly move the state.
  const target = project(
    objective,
    at.point.map((value) => value + size * (1.5 * draw() - 0.5)),
  );
  const direction = shifted(target, -1, at.point);
  const slope = inner(objective.weights, at.gradient, direction);
  const steps = Array.from({ length: HALVINGS + 1 }, (_, index) => FIRST_STEP / 2 ** index);
  const remainders: number[] = [];
  for (const step of steps) {
    const trial = await objective.evaluate(shifted(at.point, step, direction));
    remainders.push(Math.abs((trial?.cost ?? NaN) - at.cost - step * slope));
  }
  const clear = remainders.findLastIndex(
    (remainder, index) => !(remainder <= ROUNDING * (Math.abs(at.cost) + Math.abs(steps[index] * slope))),
  );
  const order = clear > 0 ? Math.log2(remainders[clear - 1] / remainders[clear]) : null;
  return { steps, remainders, order, passed: order === null || order >= LEAST_ORDER };
}
