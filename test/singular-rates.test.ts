import { describe, expect, it } from "vitest";
import { reportsOf, solve } from "./support/solve.js";

describe("a steady state under saturating uptake", () => {
  // u'' = V·u/(K + u) has the first integral u'²/2 = V·(u − K·ln(1 + u/K)) where the core is empty.
  const uptake = (K) => Math.sqrt(2 * 400 * (1 - K * Math.log(1 + 1 / K)));
  it.each([
    ["grid", "auto", 0.1],
    ["grid", "pseudo-time", 0.01],
    ["fem", "newton", 0.1],
    ["dg", "auto", 0.01],
  ])("is the positive one under %s with the method %s", async (discretisation, method, K) => {
    const { low, taken } = await reportsOf({
      parameters: { K },
      domain: { type: "box", x: [0, 1], cells: [200] },
      species: {
        u: { diffusion: 1, reaction: "-400*u/(K + u)", initial: 1, boundary: { left: { value: 1 } } },
      },
      discretisation,
      study: { type: "steady", method },
      report: { low: "minimum(u)", taken: "integral(400*u/(K + u))" },
    });
    expect(low).toBeGreaterThan(-1e-6);
    expect(taken / uptake(K)).toBeCloseTo(1, 2);
  });

  it.each([50, 1e5])("is the positive one from %d, without a domain", async (initial) => {
    const model = {
      species: { s: { reaction: "1 - 10*s/(1 + s) - 1e-3*s", initial } },
      report: { last: "s" },
    };
    expect((await reportsOf(model)).last).toBeCloseTo((Math.sqrt(9.001 ** 2 + 4e-3) - 9.001) / 2e-3, 6);
  });
});

describe("a run", () => {
  const model = (reaction, initial, time) => ({
    species: { s: { reaction, initial } },
    time: { end: 1, ...time },
    report: { last: "s" },
  });

  it.each(["euler", "implicit-euler"])("stops when steps of %s jump over a pole", async (integrator) => {
    const { summary } = await solve(model("-40*s/(0.001 + s)", 1, { step: 0.01, integrator }));
    expect(summary.error).toMatch(
      /By t = 0.03 the denominator 0.001 \+ s has changed its sign.*shorter steps/,
    );
  });

  it.each([
    ["on the far side of a pole", "1/(s + 1)", -2, -1 - Math.sqrt(3)],
    ["through a point where the numerator vanishes too", "2 + 1e-9*sin(s - 1)/(s - 1)", 0.123, 2.123],
    ["past a pole that a condition shuts out", "if(s > 0.5, 1e-9/(s + 1), 0) - 3", 1, -2],
  ])("goes on %s", async (_, reaction, initial, expected) => {
    const { last } = await reportsOf(model(reaction, initial, { tolerance: 1e-7 }));
    expect(last).toBeCloseTo(expected, 5);
  });
});

describe("a root or logarithm of a species that runs out", () => {
  const model = (reaction, time) => ({
    parameters: { n: 2.5 },
    domain: { type: "box", x: [-1, 1], y: [-1, 1], cells: [12, 12] },
    species: { u: { diffusion: 0.01, reaction, initial: "0.5*(x > 0.5)" } },
    time,
    report: { total: "integral(u)" },
  });

  it.each([
    ["u^n/(0.3^n + u^n) - u", "max(u, 0)", { end: 1 }],
    ["-u*ln(u)", "max(u, 1e-12)", { end: 1 }],
    ["-sqrt(u)", "max(u, 0)", { end: 0.1, step: 0.01, integrator: "imex-euler" }],
  ])("is named in %s, with a cure that works", async (reaction, cure, time) => {
    const { summary } = await solve(model(reaction, time));
    expect(summary.error).toContain(`write ${cure} there`);
    const cured = reaction.replaceAll("u^", `${cure}^`).replace("(u)", `(${cure})`);
    expect((await reportsOf(model(cured, time))).total).toBeGreaterThan(0.1);
  });
});

it("a solution that slides along a switch is stopped, and the advice works", async () => {
  const model = (time) => ({
    species: { T: { reaction: "if(T < 0.5, 1, 0) - T" } },
    time,
    report: { last: "T" },
  });
  expect((await solve(model({ end: 5 }))).summary.error).toMatch(/t = 0.69.*switch back and forth.*fixed/);
  expect((await reportsOf(model({ end: 5, step: 1e-3, integrator: "imex-euler" }))).last).toBeCloseTo(0.5, 2);
});

it("a saturating exchange empties one side without undershoot, by default", async () => {
  const { low, total } = await reportsOf({
    domain: {
      type: "box",
      x: [0, 1],
      y: [0, 1],
      cells: [8, 8],
      regions: { inner: "x < 0.5", outer: "x > 0.5" },
    },
    species: { c: { region: "outer", diffusion: 1, initial: "2*y" }, n: { region: "inner", diffusion: 1 } },
    exchanges: [{ from: "c", to: "n", rate: "50*c/(0.01 + c) - n" }],
    report: { low: "minimum(c)", total: "integral(c) + integral(n)" },
  });
  expect(low).toBeCloseTo(0.01 / 49, 6);
  expect(total).toBeCloseTo(0.5, 9);
});

describe.each(["grid", "fvm"])("diffusion in a ball, under %s", (discretisation) => {
  const ball = (keys) => ({
    domain: { type: "box", x: [0, 1], cells: 100 },
    species: {
      u: {
        diffusion: 1,
        initial: "sin(pi*x)/x",
        boundary: { left: "outflow", right: { value: 0 } },
        ...keys,
      },
    },
    discretisation,
    time: { end: 0.1 },
    report: { error: "norm(u - exp(-pi^2*t)*sin(pi*x)/x)" },
  });

  it("names a flow that has no value on the axis, and the cure works", async () => {
    const { summary } = await solve(ball({ velocity: ["-2/x"], form: "advective" }));
    expect(summary.error).toMatch(/convection of u is not finite at t = 0\..*in the reaction/);
    expect((await reportsOf(ball({ reaction: "2/x*diff(u, x)" }))).error).toBeLessThan(1e-3);
  });
});
