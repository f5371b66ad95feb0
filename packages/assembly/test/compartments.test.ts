// Exchanges and uniform species under the schemes that get them from `withCompartments`.
import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, withContext } from "../../../test/support/solve.js";
import { compareJacobians } from "../../testkit/src/laws/jacobian.js";

const box = { type: "box", x: [0, 2], y: [0, 1], cells: [8, 4] };
const bath = (discretisation, domain = box) => ({
  domain,
  discretisation,
  species: {
    u: { diffusion: "0.2*(1 + pool)", initial: "1 + x^2/4" },
    v: { diffusion: 0.1, initial: "y^2" },
    pool: { uniform: true, initial: "x^2" },
  },
  exchanges: [
    { from: "u", to: "v", rate: "u^2 - v" },
    { from: "pool", to: "v", rate: "pool*y^2" },
    { from: "u", to: "pool", rate: "u^2/2 - pool", region: "boundary" },
  ],
  time: { end: 0.3, step: 0.1, integrator: "imex-euler" },
  report: { mass: "integral(u) + integral(v) + integral(pool)", level: "pool" },
  output: { every: 0.3 },
});

const SCHEMES = [
  ["grid", box],
  [{ type: "grid", stencil: "ecdf" }, box],
  ["fvm", box],
  ["fvm", { type: "disk", spacing: 0.25 }],
  ["dg", box],
  [{ type: "mixed", order: 0 }, box],
  [{ type: "mixed", order: 1 }, box],
];

describe.each(SCHEMES)("under %j", (discretisation, domain) => {
  const model = bath(discretisation, domain);

  it("the mass is kept, and the pool agrees with fem", async () => {
    const start = await reportsOf({ ...model, time: { end: 1e-9, step: 1e-9 }, output: {} });
    const { mass, level } = await reportsOf(model);
    expect(mass).toBeCloseTo(start.mass, 11);
    expect(Math.abs(level / (await reportsOf(bath("fem", domain))).level - 1)).toBeLessThan(0.03);
  });

  it("the Jacobians are exact", () => withContext(model, compareJacobians));
});

it("a grid keeps its fast solves beside a uniform species", async () => {
  const model = (transforms) => ({
    domain: box,
    discretisation: { type: "grid", transforms },
    species: {
      u: { diffusion: 1, reaction: "u*(1 - pool)", initial: "x", boundary: { left: { value: 1 } } },
      pool: { uniform: true, reaction: "u^2 - pool" },
    },
    time: { end: 1, step: 0.1, integrator: "sbdf2" },
    report: { level: "pool" },
  });
  expect((await reportsOf(model("always"))).level).toBeCloseTo((await reportsOf(model("never"))).level, 11);
});

it("an exchange at a wall adds to the condition there", async () => {
  const { gained } = await reportsOf({
    domain: box,
    discretisation: "grid",
    species: { u: { diffusion: 1, boundary: { left: { influx: 2 } } }, pool: { uniform: true } },
    exchanges: [{ from: "pool", to: "u", rate: 3, region: "left" }],
    time: { end: 1 },
    report: { gained: "integral(u)" },
  });
  expect(gained).toBeCloseTo(5, 10);
});

it.each([
  ["inner", {}, /no part of the boundary is not built. Use "fem"/],
  ["boundary", { left: { influx: 1 } }, /u has a fixed value or several conditions/],
  ["left", { left: { value: 1 } }, /u has a fixed value/],
])("an exchange on %s with the conditions %j is refused", async (region, boundary, message) => {
  const model = {
    domain: { ...box, regions: { inner: "x < 1" } },
    discretisation: "fvm",
    species: { u: { diffusion: 1, boundary }, pool: { uniform: true } },
    exchanges: [{ from: "pool", to: "u", rate: 1, region }],
    time: { end: 1 },
  };
  expect(await refusalOf(model)).toMatch(message);
});
