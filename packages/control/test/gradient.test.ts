import { describe, expect, it } from "vitest";
import { solve } from "../../../test/support/solve.js";
import { taylorTest } from "../src/control/taylor-test.js";
import { assertExactGradients, expectExactGradient, model, PAIRINGS, withCost } from "./gradient-law.js";

describe("the gradient is that of the discrete cost", () => {
  // Validation runs them all.
  it.each(PAIRINGS.filter((_, index) => index % 11 === 0))("$name with $integrator", assertExactGradients);

  it.each([undefined, "crank-nicolson"])(
    "with controls in the transport, on walls and on a subregion: %s",
    (integrator) =>
      expectExactGradient({
        domain: { type: "box", x: [0, 1], y: [0, 1], cells: [4, 4], regions: { patch: "x < 0.5" } },
        species: {
          u: {
            diffusion: "0.1 + d^2",
            velocity: ["d", 1],
            reaction: "1 - u + s*u^2/10",
            boundary: { left: { influx: "g - u" }, top: { value: "h" }, default: "outflow" },
          },
        },
        discretisation: { type: "fem", stabilisation: "supg" },
        ...(integrator && { time: { end: 0.3, step: 0.1, integrator } }),
        study: {
          type: "control",
          controls: {
            d: { uniform: true, initial: 0.3 },
            s: { region: "patch" },
            g: { region: "left" },
            h: { region: "top" },
          },
          cost: [
            { type: "running", integrand: "(u - 2)^2 + s^2" },
            { type: "running", integrand: "g^2*u", region: "left" },
          ],
        },
      }),
  );
});

const PARAMETERS = { a: 0.5, b: 0.5, c: 0.5 };

it.each(["sbdf2", "sdirk4"])("checkpoints change nothing under %s", async (integrator) => {
  const startWith = (study) => withCost(model("fem", integrator, PARAMETERS, study), (_, start) => start);
  const [all, few] = [await startWith({}), await startWith({ storedStates: 2 })];
  expect(few.cost).toBeCloseTo(all.cost, 11);
  expect([...few.gradient]).toEqual([...all.gradient].map((slope) => expect.closeTo(slope, 9)));
});

it.each(["implicit-euler", "imex-euler", "bdf2", "sbdf2", "rk4", "imex-rk4"])(
  "%s integrates a running cost as it does a reaction",
  async (integrator) => {
    const costOf = (term) =>
      withCost(
        {
          species: { u: { reaction: "q - u^2", initial: 1 }, total: { reaction: "u^2 + t*q" } },
          time: { end: 1, step: 0.3, integrator },
          study: { type: "control", controls: { q: { initial: "t" } }, cost: [term] },
        },
        (_, start) => start.cost,
      );
    expect(await costOf({ type: "running", integrand: "u^2 + t*q" })).toBeCloseTo(
      await costOf({ type: "terminal", integrand: "total" }),
      10,
    );
  },
);

it("the Taylor test finds a gradient that is wrong by a thousandth", () =>
  withCost(model("fem", "bdf2", PARAMETERS), async (objective, start, context) => {
    const wrong = { ...start, gradient: start.gradient.map((slope) => 1.001 * slope) };
    expect((await taylorTest(objective, wrong, context.services.random.stream(1, 0))).passed).toBe(false);
  }));

it("the adjoint of adi tells of a diffusivity in its factors", async () => {
  const { summary } = await solve({
    parameters: { D: 0.3 },
    domain: { type: "box", x: [0, 1], y: [0, 1], cells: [6, 6] },
    species: {
      u: {
        diffusion: "D",
        reaction: "-u^2",
        initial: "cos(pi*x)*cos(pi*y)",
        boundary: { left: { value: 1 } },
      },
    },
    time: { end: 0.4, step: 0.1, integrator: "adi" },
    // The fit checks its first gradient against differences.
    study: {
      type: "fit",
      optimiser: "lbfgs",
      gradient: "adjoint",
      unknowns: { D: { min: 0.01, max: 2 } },
      cost: [{ type: "terminal", integrand: "(u - 0.5)^2" }],
    },
  });
  expect(summary.error).toBeUndefined();
});
