// Species on regions, surfaces, tissues and adapted meshes. validation/volumes.validate.ts has their orders.
import { boxDomain, meshDomain } from "@morphogen/mesh";
import { describe, expect, it } from "vitest";
import { reportsWith, runWith, unevenDomain } from "../../../test/support/schemes.js";
import { refusalOf, solve, withContext } from "../../../test/support/solve.js";
import { compareJacobians } from "../../testkit/src/laws/jacobian.js";
import { column, GAS, line, uphill } from "./support.js";

const halves = { regions: { west: "x < 0.5", east: "x > 0.5" } };
const steps = { end: 0.2, step: 0.1, integrator: "implicit-euler" };

describe("an inner wall", () => {
  const mesh = boxDomain({ axes: [{ from: 0, to: 1, cells: 10 }] }).mesh();
  const regions = new Map(mesh.regions).set("middle", { dimension: 0, simplices: Int32Array.of(5) });
  const model = (middle) => ({
    domain: meshDomain({ ...mesh, regions }),
    species: { u: { diffusion: 1, boundary: { middle, right: { value: 0 } } } },
    report: { error: "norm(u - min(1, 2 - 2*x))" },
  });

  it("holds a value, and refuses a flux", async () => {
    expect((await reportsWith("fvm", model({ value: 1 }))).error).toBeLessThan(1e-12);
    await expect(runWith("fvm", model({ influx: 1 }))).rejects.toThrow(/not all on its boundary/);
  });
});

describe("species on regions", () => {
  it("exchange by their values at the wall", async () => {
    // The flux 1 crosses resistances of 0.5, 0.25 and 0.125.
    const { error } = await reportsWith("fvm", {
      domain: line([4, 2], { y: [0, 1], ...halves }),
      species: {
        a: { region: "west", diffusion: [1, 3], boundary: { left: { influx: 1 } } },
        b: { region: "east", diffusion: 4, boundary: { right: { value: 0 } } },
      },
      exchanges: [{ from: "a", to: "b", rate: "4*(a - b)" }],
      report: { error: "norm(a - 0.875 + x) + norm(b - (1 - x)/4)" },
    });
    expect(error).toBeLessThan(1e-12);
  });

  it.each([
    ["Voronoi", { type: "ball", radius: 1, spacing: 0.6 }, []],
    ["median-dual", unevenDomain([3, 3, 3]), [expect.stringMatching(/may undershoot/)]],
  ])("share each wall with the %s cells of tetrahedra", async (_, domain, warnings) => {
    // Every vertex of the membrane gains at one rate, and a uniform flow leaves the volume as it is.
    const { summary } = await runWith("fvm", {
      domain,
      species: {
        u: { diffusion: 1, velocity: [1, 2, 3], initial: 1, boundary: { diffusiveInflux: 2 } },
        m: { region: "boundary" },
      },
      exchanges: [{ from: "u", to: "m", rate: "2*u" }],
      time: steps,
      report: { error: "maximum(abs(u - 1)) + maximum(abs(m - 2*t))" },
    });
    expect(summary.reports.error).toBeLessThan(1e-12);
    expect(summary.warnings).toEqual(warnings);
  });

  const swept = {
    domain: { type: "disk", spacing: 0.4 },
    discretisation: "fvm",
    species: {
      u: { diffusion: "1e-3*(1 + pool)", velocity: [3, 1], initial: "x < -0.5" },
      m: { region: "boundary", diffusion: 1e-3, velocity: ["-5*y", "x*(5 + u)"], initial: "y > 0.8" },
      pool: { uniform: true },
    },
    exchanges: [
      { from: "u", to: "m", rate: "u^2 - m/10" },
      { from: "m", to: "pool", rate: "m" },
    ],
    time: steps,
    output: { every: 0.1 },
    report: { mass: "integral(u) + integral(m) + integral(pool)", lowest: "min(minimum(u), minimum(m))" },
  };

  it("keep their mass and their sign in a strong flow", async () => {
    const outcome = await solve(swept);
    const [first, ...later] = column(outcome, "mass");
    for (const mass of later) expect(mass).toBeCloseTo(first, 12);
    expect(Math.min(...column(outcome, "lowest"))).toBeGreaterThanOrEqual(0);
  });

  it("have exact Jacobians", () => withContext(swept, compareJacobians));

  it("are refused under a law of two-point fluxes", async () => {
    const model = uphill({ ...GAS, species: ["a", "b", "c"] }, 4, steps);
    expect(await refusalOf({ ...model, species: { ...model.species, m: { region: "left" } } })).toMatch(
      /regions, inner walls, tissues and adapting are not built/,
    );
  });
});

it("a tissue has the jump that its permeability asks for", async () => {
  const { error } = await reportsWith("fvm", {
    domain: line([4, 2], { y: [0, 1] }),
    tissue: { cells: [2, 1] },
    species: { u: { diffusion: 1, permeability: 4, boundary: { left: { influx: 1 }, right: { value: 0 } } } },
    report: { error: "norm(u - (1 - x) - (cell == 1)/4)" },
  });
  expect(error).toBeLessThan(1e-12);
});

it("a mixture on a sphere decays as its harmonic does", async () => {
  const { amplitude, mass } = await reportsWith("fvm", {
    domain: { type: "sphere", points: 100 },
    species: { a: { initial: "0.5 + 0.4*z" }, b: { initial: "0.5 - 0.4*z" } },
    transport: { type: "size-exclusion", diffusivities: [["a", "b", 1]] },
    time: steps,
    report: { amplitude: "integral((a - b)*z)/integral(z^2)", mass: "mean(a + b)" },
  });
  expect(amplitude).toBeCloseTo(0.8 / 1.2 ** 2, 2);
  expect(mass).toBeCloseTo(1, 12);
});

it("an adapted mesh keeps the mass", async () => {
  const outcome = await solve({
    domain: line(3, { y: [0, 1] }),
    discretisation: "fvm",
    species: { u: { diffusion: 0.05, velocity: [1, 0], initial: "exp(-9*(x^2 + y^2))" } },
    time: steps,
    adapt: { relative: 0.7, times: 2 },
    output: { every: 0.1 },
    report: { mass: "integral(u)" },
  });
  const [first, ...later] = column(outcome, "mass");
  expect(outcome.summary.stats.unknowns).toBeGreaterThan(16);
  for (const mass of later) expect(mass).toBeCloseTo(first, 12);
});
