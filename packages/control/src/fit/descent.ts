import type { Choice, Iterate, Objective, Optimiser } from "@morphogen/core";
import { freeWeights, inner } from "../optimisers/box.js";
import { newtonStep } from "../optimisers/newton.js";
import type { FitOptions } from "./options.js";
import { isWithin, NOISE, ruleMet, type Search, type Tolerances, type Visit } from "./stopping.js";
import type { Point, Unknown } from "./unknowns.js";

/** Where an iteration has done this little, more would do nothing. */
const STANDSTILL: Tolerances = { change: 1e-13, step: 1e-11, gradient: 0 };

/** The cost at a point and its gradient by the coordinates, or nothing if the run fails. */
export type Differentiator = (point: Point) => Promise<Omit<Visit, "point"> | undefined>;

/** Lengths are relative to the sizes of the unknowns at the start, so that no optimiser sees their units. */
function objectiveOf(differentiate: Differentiator, unknowns: readonly Unknown[], start: Point): Objective {
  const weights = Float64Array.from(
    unknowns,
    (unknown, i) => Math.max(unknown.unit, unknown.sizeAt(start[i])) ** -2,
  );
  return {
    weights,
    lower: Float64Array.from(unknowns, ({ lower }) => lower),
    upper: Float64Array.from(unknowns, ({ upper }) => upper),
    async evaluate(point) {
      const found = await differentiate([...point]);
      return (
        found && { point, cost: found.cost, gradient: weights.map((weight, i) => found.gradient[i] / weight) }
      );
    },
  };
}

function visitOf(weights: Float64Array, { point, cost, gradient }: Iterate): Visit {
  return { point: [...point], cost, gradient: Array.from(gradient, (slope, i) => slope * weights[i]) };
}

/** Short steps do not prove that a minimum is near: a gradient method also takes them along a valley. */
async function isNearMinimum(
  objective: Objective,
  unknowns: readonly Unknown[],
  iterate: Iterate,
): Promise<boolean> {
  const step = await newtonStep(objective, iterate);
  const gain = step ? -inner(objective.weights, step, iterate.gradient) / 2 : NaN;
  return step !== undefined && isWithin(NOISE, { step, gain }, unknowns, visitOf(objective.weights, iterate));
}

/** Follows an optimiser plugin until a rule stops it. */
export async function descend(
  { contribution, options }: Choice<Optimiser>,
  differentiate: Differentiator,
  unknowns: readonly Unknown[],
  start: Point,
  { iterations = 2000, stop: tolerances }: FitOptions,
): Promise<Search | undefined> {
  const objective = objectiveOf(differentiate, unknowns, start);
  const first = await objective.evaluate(Float64Array.from(start));
  if (!first) return undefined;
  const descent = contribution.descend(objective, first, options)[Symbol.asyncIterator]();
  const history: number[] = [];
  let [best, current] = [first, first];
  const finish = (stop: Search["stop"]): Search => ({ ...visitOf(objective.weights, best), history, stop });

  for (let before: Visit | undefined; ;) {
    history.push(current.cost);
    if (current.cost <= best.cost) best = current;
    const visit = visitOf(freeWeights(objective, current), current);
    const rule = ruleMet(tolerances, unknowns, visit, before);
    if (rule) return { ...finish(rule), early: !(await isNearMinimum(objective, unknowns, best)) };
    const standstill = ruleMet(STANDSTILL, unknowns, visit, before);
    if (!standstill && history.length > iterations) return finish("iterations");
    const next = standstill ? undefined : await descent.next();
    if (!next || next.done)
      return finish(
        (await isNearMinimum(objective, unknowns, best)) ? (standstill ?? "accuracy of the runs") : "stalled",
      );
    [before, current] = [visit, next.value];
  }
}
