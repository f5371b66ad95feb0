import { InputError, type Iterate, type Objective, type Optimiser } from "@morphogen/core";
import { symmetricEigenpairs } from "@morphogen/linalg";
import { freeWeights, scaled } from "./box.js";
import { firstStep, searchLine } from "./line-search.js";

/** Of each unknown's size. */
const DIFFERENCE = 1e-5;
/** Of the largest curvature: anything flatter is the error of the differences. */
const FLATTEST = 1e-10;
const MOST_UNKNOWNS = 200;

/** The gradient's slope along one unknown, from a step inside the bounds. */
async function gradientSlope(
  objective: Objective,
  { point, gradient }: Iterate,
  i: number,
): Promise<Float64Array | undefined> {
  const reach = DIFFERENCE * Math.max(Math.abs(point[i]), 1e-2 / Math.sqrt(objective.weights[i]));
  for (const step of [reach, -reach]) {
    const at = point[i] + step;
    const other =
      at >= objective.lower[i] && at <= objective.upper[i] && (await objective.evaluate(point.with(i, at)));
    if (other) return other.gradient.map((slope, j) => (slope - gradient[j]) / step);
  }
  return undefined;
}

/** In the free unknowns, with the Hessian from differences of gradients. A negative curvature counts as positive. */
export async function newtonStep(objective: Objective, iterate: Iterate): Promise<Float64Array | undefined> {
  const weights = freeWeights(objective, iterate);
  const free = [...weights.keys()].filter((i) => weights[i] > 0);
  const slopes: Float64Array[] = [];
  for (const i of free) {
    const slope = await gradientSlope(objective, iterate, i);
    if (!slope) return undefined;
    slopes.push(slope);
  }
  const hessian = free.map((i, a) =>
    free.map((j, b) => (weights[j] * slopes[a][j] + weights[i] * slopes[b][i]) / 2),
  );
  const units = free.map((i, a) => Math.sqrt(Math.abs(hessian[a][a]) || weights[i]));
  const modes = symmetricEigenpairs(
    hessian.map((row, a) => row.map((entry, b) => entry / units[a] / units[b])),
  );
  const step = new Float64Array(weights.length);
  for (const { value, vector } of modes) {
    const slope = free.reduce(
      (sum, i, a) => sum + (vector[a] * weights[i] * iterate.gradient[i]) / units[a],
      0,
    );
    free.forEach(
      (i, a) => (step[i] -= (slope / Math.max(Math.abs(value), FLATTEST)) * (vector[a] / units[a])),
    );
  }
  return step;
}

export const newton: Optimiser = {
  name: "newton",
  description:
    "Newton's method with a line search, for a few unknowns; each iteration takes a gradient for each",
  async *descend(objective, start) {
    if (start.point.length > MOST_UNKNOWNS)
      throw new InputError(
        `"newton" takes ${MOST_UNKNOWNS} unknowns at most, and there are ${start.point.length}. Use "lbfgs".`,
      );
    for (let current = start; ; yield current) {
      const step = await newtonStep(objective, current);
      const next =
        (step && (await searchLine(objective, current, step, 1))) ??
        (await searchLine(objective, current, scaled(-1, current.gradient), firstStep(objective, current)));
      if (!next) return;
      current = next;
    }
  },
};
