// The exponential integrators where there is no eigenbasis.
import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf } from "../../../test/support/solve.js";

const domain = { type: "box", x: [0, 1], cells: 20 };
const SCHEMES = [
  { type: "grid" },
  { type: "fem", order: 2 },
  { type: "fem", stabilisation: "supg" },
  { type: "mixed" },
].map((slot) => [Object.values(slot).join(" "), slot]);

describe.each(SCHEMES)("under %s", (_, discretisation) => {
  const run = (species, time) =>
    reportsOf({
      domain,
      discretisation,
      species,
      time,
      report: { value: "at(u, 0.71)", slope: "at(diff(u, x), 0.71)" },
    });

  it("one step is exact for rough data and a strong flow", async () => {
    const boundary = { left: { value: 1 }, right: "outflow" };
    const u = { diffusion: 0.02, velocity: [1], reaction: 1, initial: "x < 0.3", boundary };
    const exact = await run({ u }, { end: 0.4, step: 0.002, integrator: "sdirk4" });
    for (const integrator of ["exponential-euler", "etdrk4"]) {
      const { value, slope } = await run({ u }, { end: 0.4, step: 0.4, integrator });
      expect(value).toBeCloseTo(exact.value, 7);
      expect(slope).toBeCloseTo(exact.slope, 6);
    }
  });

  it("follows a wall value that changes, under a tolerance", async () => {
    const u = { diffusion: "1 + x", reaction: "-u^2", boundary: { right: { value: "sin(5*t)" } } };
    const exact = await run({ u }, { end: 0.4, step: 0.004, integrator: "sdirk4" });
    expect((await run({ u }, { end: 0.4, tolerance: 1e-5, integrator: "etdrk4" })).value).toBeCloseTo(
      exact.value,
      4,
    );
  });
});

it("a step far beyond every time scale keeps the mass, in species of any unit", async () => {
  const { big, small } = await reportsOf({
    domain: { ...domain, cells: 40 },
    discretisation: "fem",
    species: { u: { diffusion: 1, initial: "1e9*x" }, v: { diffusion: 1e-6, initial: "1e-9*cos(pi*x)" } },
    time: { end: 1e5, step: 1e5, integrator: "exponential-euler" },
    report: { big: "at(u, 0)/1e9", small: "at(v, 0)/1e-9" },
  });
  expect(big).toBeCloseTo(0.5, 6);
  expect(small).toBeCloseTo(Math.exp(-0.1 * Math.PI ** 2), 3);
});

it("nonlinear diffusion is refused, since it has no one matrix", async () => {
  const model = {
    domain,
    species: { u: { diffusion: "u", initial: 1 } },
    time: { end: 1, integrator: "etdrk4" },
  };
  expect(await refusalOf(model)).toMatch(/one fixed matrix.*Use "imex-rk4"/);
});
