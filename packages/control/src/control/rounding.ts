import type { Iterate, Objective } from "@morphogen/core";
import { inner, optimality, project, shifted } from "../optimisers/box.js";

/** What the rounding of the state does to a cost at its minimum, as a share of its size elsewhere. */
const SQUARED_ROUNDING = 1e-24;

/** The change of a cost that means nothing. Its size is taken at a state of 0, and at the given one thrown about. */
export function negligibleCost(costAt: (state: Float64Array) => number, state: Float64Array): number {
  const sizes = [state.map(() => 0), state.map((value, i) => value * (1 + Math.sin(i + 1) / 2))].map(costAt);
  return SQUARED_ROUNDING * Math.max(0, ...sizes.filter(Number.isFinite).map(Math.abs));
}

/** Whether the gradient is mere rounding: it turns round within a step that could gain only a negligible cost. */
export async function isStationary(objective: Objective, at: Iterate, negligible: number): Promise<boolean> {
  const step = negligible / optimality(objective, at) ** 2;
  const probe = await objective.evaluate(project(objective, shifted(at.point, -step, at.gradient)));
  return (
    probe !== undefined && inner(objective.weights, shifted(probe.point, -1, at.point), probe.gradient) > 0
  );
}
