import type { Choice, Iterate, Objective, Optimiser } from "@morphogen/core";
import { freeWeights, inner } from "../optimisers/box.js";
import { newtonStep } from "../optimisers/newton.js";
import type { FitOptions } from "./options.js";
import { isWithin, NOISE, ruleMet, type Search, type Tolerances, type Visit } from "./stopping.js";
import type { Point, Unknown } from "./unknowns.js";

/** Where an iteration has done this little, more would do nothing. */
const STANDSTILL: Tolerances = { change: 1e-13, step: 1e-11, gradient: 0 };

/** An unknown that hardly matters at the start weighs at least this, so that it is not sent far away. */
const LEAST_WEIGHT = 1e-4;

/** The gradient is by the coordinates. `sensitivities` are the squared slopes of the residuals, if they are known. */
type Slope = Omit<Visit, "point"> & { readonly sensitivities?: readonly number[] };

/** It gives nothing if the run fails. Above `ceiling` it spares itself the gradient, and gives 0. */
export type Differentiator = (point: Point, ceiling?: number) => Promise<Slope | undefined>;

/** Lengths count each unknown by its size and by its effect at the start, so that no optimiser sees their units. */
function weightsOf(unknowns: readonly Unknown[], start: Point, { sensitivities }: Slope): Float64Array {
  const squares = unknowns.map((unknown, i) => Math.max(unknown.unit, unknown.sizeAt(start[i])) ** 2);
  const effects = squares.map((square, i) => square * (sensitivities?.[i] ?? 0));
  const largest = Math.max(...effects);
  return Float64Array.from(
    squares,
    (square, i) => (largest > 0 ? Math.max(LEAST_WEIGHT, effects[i] / largest) : 1) / square,
  );
}

function iterateOf(weights: Float64Array, point: Float64Array, { cost, gradient }: Slope): Iterate {
  return { point, cost, gradient: weights.map((weight, i) => gradient[i] / weight) };
}

function objectiveOf(
  differentiate: Differentiator,
  unknowns: readonly Unknown[],
  weights: Float64Array,
): Objective {
  return {
    weights,
    lower: Float64Array.from(unknowns, ({ lower }) => lower),
    upper: Float64Array.from(unknowns, ({ upper }) => upper),
    async evaluate(point, ceiling) {
      const found = await differentiate([...point], ceiling);
      return found && iterateOf(weights, point, found);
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
  const slope = await differentiate(start);
  if (!slope) return undefined;
  const objective = objectiveOf(differentiate, unknowns, weightsOf(unknowns, start, slope));
  const first = iterateOf(objective.weights, Float64Array.from(start), slope);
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
