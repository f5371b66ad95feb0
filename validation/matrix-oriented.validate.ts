// D'Autilia (2019). The steppers in matrix form, and the patterns.
import { mersenne } from "pure-rand/generator/mersenne";
import { describe, expect, it } from "vitest";
import { examplePath } from "../test/support/examples.js";
import { solve, solveFile } from "../test/support/solve.js";
import { scratchFolder } from "../test/support/tools.js";
import { expectNear, valuesOf } from "./support.js";

const ECDF = { type: "grid", stencil: "ecdf" };
const STEPPERS = ["imex-euler", "sbdf2", "exponential-euler", "adi"];

describe("the four steppers", () => {
  const run = async (integrator, steps, discretisation = ECDF) =>
    valuesOf(
      await solve({
        domain: { type: "box", x: [0, 2], y: [0, 1], cells: [25, 16] },
        kinetics: { type: "schnakenberg", a: 0.1, b: 0.9, gamma: 10 },
        species: {
          u: { diffusion: 1, initial: "1 + 0.2*cos(pi*x/2)*cos(pi*y)" },
          v: { diffusion: 10, initial: "0.9 + 0.1*cos(pi*x)" },
        },
        discretisation,
        time: { end: 0.2, step: 0.2 / steps, integrator },
      }),
      "u",
    );
  const distance = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

  it.each([1, 1.92, 1.01, 1].map((order, i) => [STEPPERS[i], order]))(
    "%s has order %s",
    async (integrator, order) => {
      const limit = await run("etdrk4", 2000);
      const [coarse, fine] = [await run(integrator, 200), await run(integrator, 400)];
      expectNear(
        `order of ${integrator}`,
        Math.log2(distance(coarse, limit) / distance(fine, limit)),
        order,
        0.05,
      );
    },
  );

  it.each([1.0739408645, 1.0714450806, 1.0724703698, 1.0724491476].map((value, i) => [STEPPERS[i], value]))(
    "%s has its value after 100 steps",
    async (integrator, value) =>
      expectNear("u at the first node", (await run(integrator, 100))[0], value, 1e-9),
  );

  it("the matrix and vector forms agree", async () => {
    expectNear(
      "their distance",
      distance(await run("imex-euler", 100), await run("imex-euler", 100, { ...ECDF, transforms: "never" })),
      0,
      1e-10,
    );
  });
});

describe("case S, from MATLAB's default random stream", () => {
  function caseS(integrator, step) {
    const generator = mersenne(5489);
    const draw = () => ((generator.next() >>> 5) * 2 ** 26 + (generator.next() >>> 6)) / 2 ** 53;
    const raster = (level) =>
      Array.from({ length: 50 }, () =>
        Array.from({ length: 50 }, () => level + 1e-5 * draw()).join(","),
      ).join("\n");
    const folder = scratchFolder({ "u.csv": raster(1), "v.csv": raster(0.9) });
    return solve({
      domain: { type: "box", x: [0, 1], y: [0, 1], cells: [51, 51] },
      kinetics: { type: "schnakenberg", a: 0.1, b: 0.9, gamma: 1000 },
      species: {
        u: { diffusion: 1, initial: { file: `${folder}/u.csv` } },
        v: { diffusion: 10, initial: { file: `${folder}/v.csv` } },
      },
      discretisation: ECDF,
      time: { end: 2, step, integrator },
      report: {
        m: "mode(u, x)",
        n: "mode(u, y)",
        tau: "peakTime(u)",
        low: "minimum(u)",
        high: "maximum(u)",
        mean: "mean(u)",
      },
    });
  }

  function expectSpots(outcome) {
    const { m, n, low, high, mean } = outcome.summary.reports;
    const values = valuesOf(outcome, "u");
    expect([m, n]).toEqual([3, 5]);
    expectNear("least u", low, 0.62866, 1e-4);
    expectNear("greatest u", high, 1.67053, 1e-4);
    expectNear("plain mean", values.reduce((sum, value) => sum + value) / values.length, 0.996409, 1e-5);
    expectNear("weighted mean", mean, 1, 1e-8);
  }

  it.each(STEPPERS)("%s gives the spots", async (integrator) => {
    const outcome = await caseS(integrator, 1e-4);
    expectSpots(outcome);
    expectNear("time of the largest increment", outcome.summary.reports.tau, 0.241, 0.002);
  });

  it.each(["imex-euler", "adi"])(
    "%s at three times the step gives no pattern, and warns",
    async (integrator) => {
      const { reports, warnings } = (await caseS(integrator, 3e-4)).summary;
      expectNear("contrast", reports.high - reports.low, 0, 1e-3);
      expect(warnings.join()).toMatch(/beyond the limit/);
    },
  );

  it("sbdf2 at three times the step still gives the spots", async () =>
    expectSpots(await caseS("sbdf2", 3e-4)));
});

it.each([
  [41, 1, 0.08292],
  [81, 1, 0.08255],
  [41, -1, -0.08292],
])("case Q on %s cells from the sign %s", async (cells, sign, amplitude) => {
  const set = {
    "domain.cells": cells,
    "species.u.initial": `${sign}*0.05*c`,
    "species.v.initial": `0.2 + ${sign}*0.02*c`,
    expect: null,
  };
  const { reports } = (await solveFile(examplePath("dib-squares.yaml"), { set })).summary;
  expectNear("amplitude", reports.amplitude, amplitude, 1e-4);
  expectNear("amplitude over the published one", Math.abs(reports.amplitude) / 0.082172, 1, 0.02);
});

it("case D gives holes and worms", async () => {
  const { expectations } = (await solveFile(examplePath("dib-worms.yaml"))).summary;
  for (const { report, obtained, expected, tolerance } of expectations)
    expectNear(report, obtained, expected, tolerance);
  expect(expectations).toHaveLength(4);
});
