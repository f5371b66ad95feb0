// Garvie and Trenchea (2007). Scheme 1 is `linearly-implicit` and scheme 2 is `imex-euler`, on lumped linear elements.
import { describe, expect, it } from "vitest";
import { examplePath } from "../test/support/examples.js";
import { reportsOf, solve, solveFile, withContext } from "../test/support/solve.js";
import { expectNear, valuesOf } from "./support.js";

const LUMPED = { type: "fem", mass: "lumped" };
const END = 10 / 7;

const waves = (integrator, perUnit, stepsPerUnit) => ({
  domain: { type: "box", x: [0, 50], cells: 50 * perUnit },
  kinetics: { type: "holling", alpha: 0.3, beta: 2, gamma: 0.8 },
  species: {
    u: { diffusion: 1, initial: "0.2*(1 + cos(pi*x/16))" },
    v: { diffusion: 1, initial: "0.4*(1 + sin(pi*x/16))" },
  },
  discretisation: LUMPED,
  time: { end: END, step: 1 / stepsPerUnit, integrator },
});

describe("the convergence tables", () => {
  /** The prey at the nodes, at `samples` evenly spaced times. */
  function history(integrator, perUnit, stepsPerUnit, samples) {
    return withContext(waves(integrator, perUnit, stepsPerUnit), async (context) => {
      const run = context.start(await context.discretise());
      const frames = [];
      for (let sample = 1; sample <= samples; sample++) {
        await run.advance((END * sample) / samples);
        frames.push(run.system.fields.display(run.t, run.state)[0].fields[0].values);
      }
      return frames;
    });
  }

  /** The paper's squared norms, at the coarse nodes and times. */
  function measures(coarse, fine) {
    const [stride, skip, h] = [
      (fine[0].length - 1) / (coarse[0].length - 1),
      fine.length / coarse.length,
      50 / (coarse[0].length - 1),
    ];
    let [sum, largest] = [0, 0];
    coarse.forEach((frame, n) => {
      const e = frame.map((value, j) => fine[(n + 1) * skip - 1][j * stride] - value);
      let [square, slope] = [0, 0];
      for (let j = 0; j + 1 < e.length; j++) {
        square += (h / 3) * (e[j] ** 2 + e[j] * e[j + 1] + e[j + 1] ** 2);
        slope += (e[j + 1] - e[j]) ** 2 / h;
      }
      sum += (END / coarse.length) * (square + slope);
      largest = Math.max(largest, square);
    });
    return [sum, largest];
  }

  let paperReference;

  it.each([
    [
      "linearly-implicit",
      [8.301e-3, 1.154e-2, 1.757e-3, 2.618e-3, 4.042e-4, 6.241e-4, 9.691e-5, 1.523e-4, 2.369e-5, 3.758e-5],
    ],
    [
      "imex-euler",
      [1.023e-3, 1.48e-3, 2.391e-4, 3.663e-4, 5.775e-5, 9.109e-5, 1.419e-5, 2.271e-5, 3.52e-6, 5.668e-6],
    ],
  ])("table 2 with %s", async (integrator, table) => {
    const reference = await (paperReference ??= history("linearly-implicit", 32, 57344, 160));
    for (let row = 0; row < 5; row++) {
      const found = measures(await history(integrator, 32, 7 * 2 ** row, 10 * 2 ** row), reference);
      found.forEach((value, column) =>
        expectNear(`Δt = 1/${7 * 2 ** row}, over the table's ξ`, value / table[2 * row + column], 1, 0.002),
      );
    }
  });

  it("table 1", async () => {
    const reference = await history("linearly-implicit", 512, 1792, 640);
    const table = [
      [2.506e-5, 1.724e-5],
      [1.763e-6, 1.06e-6],
      [1.424e-7, 6.605e-8],
    ];
    const largest = [];
    for (const [row, published] of table.entries()) {
      const found = measures(await history("linearly-implicit", 2 ** row, 1792, 640), reference);
      found.forEach((value, column) =>
        expectNear(`h = 1/${2 ** row}, over the table's ξ`, value / published[column], 1, 0.015),
      );
      largest.push(found[1]);
    }
    expectNear("R∞", (largest[0] - largest[1]) / (largest[1] - largest[2]), 16.3, 0.3);
  });
});

it.each([
  ["linearly-implicit", [0.5500122314, 0.0471923895, 0.0115192902, 0.1222746429]],
  ["imex-euler", [0.525396027, 0.0438712072, 0.0105081421, 0.1102691444]],
])("ten steps of %s", async (integrator, values) => {
  const points = ["at(u, 25)", "at(v, 25)", "at(u, 50)", "at(v, 50)"];
  const report = Object.fromEntries(points.map((formula) => [formula, formula]));
  const reports = await reportsOf({ ...waves(integrator, 1, 7), report });
  points.forEach((point, k) => expectNear(point, reports[point], values[k], 1e-9));
});

describe("figure 1", () => {
  const range = (alpha) =>
    reportsOf({
      parameters: { rest: "alpha*0.8/1.2" },
      domain: { type: "box", x: [0, 4000], cells: 4000 },
      kinetics: { type: "holling", alpha, beta: 2, gamma: 0.8 },
      species: {
        u: { diffusion: 1, initial: "rest + 1e-8*(x - 1200)*(x - 2800)" },
        v: { diffusion: 1, initial: "(1 - rest)*(rest + alpha)" },
      },
      discretisation: LUMPED,
      time: { end: 600, step: 0.01, integrator: "linearly-implicit" },
      report: { low: "minimum(u)", high: "maximum(u)" },
    });

  it.each([
    ["a", 1 / 2, [1 / 3, 1e-8], [1 / 3, 1e-8]],
    ["b", 33 / 80, [0.15, 0.03], [0.44, 0.03]],
    ["c", 3 / 10, [0.02, 0.03], [0.77, 0.03]],
    ["d", 1 / 20, [5e-7, 5e-7], [1, 0.01]],
  ])("panel %s", async (_, alpha, least, greatest) => {
    const { low, high } = await range(alpha);
    expectNear("least u", low, ...least);
    expectNear("greatest u", high, ...greatest);
  });
});

describe("figure 2", () => {
  const spiral = examplePath("predator-prey-spiral.yaml");

  it("panel a has its values and one core", async () => {
    const expected = {
      "mean(u)": 0.3191,
      "mean(v)": 0.393,
      "minimum(u)": 0.0156,
      "maximum(u)": 0.66,
      "at(u, 100, 100)": 0.643,
      "at(u, 200, 200)": 0.188,
      "at(u, 300, 300)": 0.301,
      "at(u, 100, 300)": 0.598,
    };
    const report = Object.fromEntries(Object.keys(expected).map((formula) => [formula, formula]));
    const outcome = await solveFile(spiral, { set: { report, expect: null } });
    for (const [name, value] of Object.entries(expected))
      expectNear(name, outcome.summary.reports[name], value, 2e-3);

    const [u, v] = [valuesOf(outcome, "u"), valuesOf(outcome, "v")];
    const phase = (i, j) => Math.atan2(v[200 * j + i] - 116 / 245, u[200 * j + i] - 6 / 35);
    const cores = [];
    for (let j = 0; j < 199; j++) {
      for (let i = 0; i < 199; i++) {
        const loop = [phase(i, j), phase(i + 1, j), phase(i + 1, j + 1), phase(i, j + 1)];
        const turns = loop.reduce(
          (sum, angle, k) => sum + Math.round((loop[(k + 1) % 4] - angle) / (2 * Math.PI)),
          0,
        );
        if (turns !== 0) cores.push([2 * i + 2, 2 * j + 2]);
      }
    }
    expect(cores).toHaveLength(1);
    expectNear("x of the core", cores[0][0], 246, 5);
    expectNear("y of the core", cores[0][1], 201, 5);
  });

  it("panel c has its means", async () => {
    const set = {
      "domain.cells": 128,
      "species.u.initial": "6/35 - 2e-7*(x - 180)*(x - 720) - 6e-7*(y - 90)*(y - 210)",
      "species.v.initial": "116/245 - 3e-5*(x - 450) - 6e-5*(y - 135)",
      "time.end": 120,
      expect: null,
    };
    const { prey, predators } = (await solveFile(spiral, { set })).summary.reports;
    expectNear("mean u", prey, 0.233, 2e-3);
    expectNear("mean v", predators, 0.321, 2e-3);
  });

  it("panel d, on a quarter, with the paper's scheme and steps", async () => {
    const outcome = await solve({
      domain: { type: "box", x: [0, 200], y: [0, 200], cells: 200 },
      kinetics: { type: "ivlev", alpha: 1.5, beta: 1, gamma: 5 },
      species: { u: { diffusion: 1, initial: 1 }, v: { diffusion: 1, initial: "0.2*(x^2 + y^2 < 400)" } },
      discretisation: LUMPED,
      time: { end: 110, step: 1 / 384, integrator: "linearly-implicit" },
      report: { prey: "minimum(u)", most: "maximum(v)", least: "minimum(v)", corner: "at(v, 200, 200)" },
    });
    const u = valuesOf(outcome, "u");
    const crossing = (stride) => {
      const k = Array.from({ length: 201 }, (_, node) => u[node * stride]).findLastIndex(
        (value) => value < 0.5,
      );
      return k + (0.5 - u[k * stride]) / (u[(k + 1) * stride] - u[k * stride]);
    };
    const { prey, most, least, corner } = outcome.summary.reports;
    expectNear("the front along an axis", crossing(1), 164.8, 1);
    expectNear("the front along the diagonal", Math.SQRT2 * crossing(202), 163.8, 1);
    expectNear("least u", prey, 0.067, 0.01);
    expectNear("greatest v", most, 0.594, 0.01);
    expectNear("v in the corner", corner, 0, 1e-12);
    expect(least).toBeGreaterThanOrEqual(0);
  });
});
