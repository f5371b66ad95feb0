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
  "euler",
  "midpoint",
  "rk3",
  "rk4",
  "dopri5",
];
const WITHOUT_CONSTRAINTS = ["imex-rk4", "euler", "midpoint", "rk3", "rk4", "dopri5"];
const schemes = SCHEMES.filter(({ stepsAlongFlow }) => !stepsAlongFlow);
const coefficient = fc.integer({ min: 2, max: 10 }).map((tenths) => tenths / 10);
const coefficients = fc.record({ a: coefficient, b: coefficient, c: coefficient });

/** Two nonlinear species, one control that multiplies the state, and a last step that is shortened. */
export function model(discretisation, integrator, parameters, study = {}) {
  return {
    parameters,
    domain: { type: "box", x: [0, 1], cells: [5] },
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

export function withCost(description, work) {
  return withContext(description, async (context) => {
    const objective = await ReducedCost.of(await plantOf(new Stage(context, context.problem.study.options)));
    return work(objective, await objective.solve(objective.space.guess), context);
  });
}

export const expectExactGradient = (description) =>
  withCost(description, async (objective, start, context) => {
    const draw = context.services.random.stream(1, 0);
    expect((await taylorTest(objective, start, draw)).order).toBeCloseTo(2, 1);
    const direction = start.point.map(draw);
    const costAt = async (step) => (await objective.solve(shifted(start.point, step, direction))).cost;
    const difference = ((await costAt(1e-4)) - (await costAt(-1e-4))) / 2e-4;
    expect(inner(objective.weights, start.gradient, direction) / difference).toBeCloseTo(1, 6);
  });

/** Every scheme with every integrator that has an adjoint on it, and without one, for the steady problem. */
export const PAIRINGS = schemes.flatMap(({ name, slot }) =>
  [undefined, ...INTEGRATORS]
    .filter((integrator) => !(/mixed|vms/.test(name) && WITHOUT_CONSTRAINTS.includes(integrator)))
    .map((integrator) => ({ name, slot, integrator })),
);

export const assertExactGradients = ({ slot, integrator }) =>
  fc.assert(
    fc.asyncProperty(coefficients, (parameters) => expectExactGradient(model(slot, integrator, parameters))),
    { numRuns: 1, endOnFailure: true },
  );
