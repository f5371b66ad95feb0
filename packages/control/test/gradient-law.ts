import fc from "fast-check";
import { expect } from "vitest";
import { SCHEMES } from "../../../test/support/schemes.js";
import { withContext } from "../../../test/support/solve.js";
import { plantOf } from "../src/control/plant.js";
import { ReducedCost } from "../src/control/reduced-cost.js";
import { Stage } from "../src/control/stage.js";
import { taylorTest } from "../src/control/taylor-test.js";
import { inner, shifted } from "../src/optimisers/box.js";

const INTEGRATORS = [
  "implicit-euler",
  "crank-nicolson",
  { type: "theta", theta: 0.7 },
  "imex-euler",
  "semi-implicit",
  "bdf2",
  "sbdf2",
  "sdirk4",
  "imex-rk4",
  "linearly-implicit",
  "euler",
  "midpoint",
  "rk3",
  "rk4",
  "dopri5",
];
const WITHOUT_CONSTRAINTS = ["imex-rk4", "euler", "midpoint", "rk3", "rk4", "dopri5"];
const coefficient = fc.integer({ min: 2, max: 10 }).map((tenths) => tenths / 10);
const coefficients = fc.record({ a: coefficient, b: coefficient, c: coefficient });

/** Two nonlinear species, one control that multiplies the state, and a last step that is shortened. */
export function model(discretisation, integrator, parameters, study = {}) {
  return {
    parameters,
    domain: { type: "box", x: [0, 1], cells: [5] },
    kinetics: { type: "schnakenberg", a: 0.1, b: 0.1, gamma: 0.5 },
    species: {
      u: {
        diffusion: "0.01*a",
        velocity: ["0.2*b"],
        reaction: "q*(1 + t) - u^3 + c*v",
        initial: "1 + x",
        boundary: { left: { value: "1 + t" }, right: "outflow" },
      },
      v: { diffusion: 0.01, reaction: "1 - v*(1 + q^2) + a*u*r", initial: "b" },
    },
    discretisation,
    ...(integrator && { time: { start: 0.1, end: 0.28, step: 0.04, integrator } }),
    study: {
      type: "control",
      controls: { q: { initial: "0.5 + x*t" }, r: { initial: 0.2, constant: true } },
      cost: [
        { type: "running", integrand: "(u - x*t)^2 + u*v*q + 0.01*q^2" },
        { type: "terminal", integrand: "exp(v)*u + 0.1*diff(u, x)^2" },
      ],
      ...study,
    },
  };
}

async function costOf(context) {
  const objective = await ReducedCost.of(await plantOf(new Stage(context, context.problem.study.options)));
  return [objective, await objective.solve(objective.space.guess)];
}

export const withCost = (description, work) =>
  withContext(description, async (context) => work(...(await costOf(context)), context));

/**
 * The relative distance of the gradient from differences of the cost, in a random direction. They have fourth order,
 * so that the step can be long enough for the errors of the solves not to show.
 */
async function distanceFromDifferences(objective, start, draw) {
  const direction = start.point.map(draw);
  const costAt = async (step) => (await objective.solve(shifted(start.point, step, direction))).cost;
  const central = async (step) => ((await costAt(step)) - (await costAt(-step))) / (2 * step);
  const difference = (4 * (await central(4e-3)) - (await central(8e-3))) / 3;
  return Math.abs(inner(objective.weights, start.gradient, direction) / difference - 1);
}

export const gradientError = async (context) =>
  distanceFromDifferences(...(await costOf(context)), context.services.random.stream(1, 0));

export const expectExactGradient = (description) =>
  withCost(description, async (objective, start, context) => {
    const draw = context.services.random.stream(1, 0);
    expect((await taylorTest(objective, start, draw)).order).toBeCloseTo(2, 1);
    expect(await distanceFromDifferences(objective, start, draw)).toBeLessThan(1e-7);
  });

function integratorsFor({ name, stepsAlongFlow }) {
  if (stepsAlongFlow) return ["implicit-euler", "imex-euler"];
  const all = [undefined, ...INTEGRATORS, ...(name === "grid" ? ["adi"] : [])];
  return all.filter((integrator) => !(/mixed|vms/.test(name) && WITHOUT_CONSTRAINTS.includes(integrator)));
}

/** Every scheme with every integrator that has an adjoint on it, and without one, for the steady problem. */
export const PAIRINGS = SCHEMES.flatMap((scheme) =>
  integratorsFor(scheme).map((integrator) => ({ ...scheme, integrator })),
);

export const assertExactGradients = ({ slot, integrator }) =>
  fc.assert(
    fc.asyncProperty(coefficients, (parameters) => expectExactGradient(model(slot, integrator, parameters))),
    { numRuns: 1, endOnFailure: true },
  );
