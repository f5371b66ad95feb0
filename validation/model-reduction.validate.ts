// Alla, Monti and Sgura (2022), on a cell-centred grid with reproducible noise.
import { outputTimes } from "@morphogen/core";
import { describe, expect, it } from "vitest";
import { StreamingSvd } from "../packages/mor/src/dense/streaming-svd.js";
import { reduceOptions } from "../packages/mor/src/study/options.js";
import { predict, relativeGaps } from "../packages/mor/src/study/predict.js";
import { Trainer } from "../packages/mor/src/study/train.js";
import { examplePath } from "../test/support/examples.js";
import { solve, solveFile, withContext } from "../test/support/solve.js";
import { scratchFolder } from "../test/support/tools.js";
import { expectAtLeast, expectAtMost, expectNear, valuesOf } from "./support.js";

/** The minimal standard generator of Park and Miller, from the seed 1. */
function noisy(side, levels, size) {
  let state = 1;
  const draw = () => (state = (48271 * state) % 2147483647) / 2147483647;
  const raster = (level) =>
    Array.from({ length: side }, () => Array.from({ length: side }, () => level + size * draw()).join()).join(
      "\n",
    );
  const folder = scratchFolder({ "u.csv": raster(levels[0]), "v.csv": raster(levels[1]) });
  return ["u", "v"].map((name) => ({ file: `${folder}/${name}.csv` }));
}

function setUpN(more) {
  const [u, v] = noisy(50, [1, 0.9], 1e-5);
  return {
    domain: { type: "box", x: [0, 1], y: [0, 1], cells: 50 },
    kinetics: { type: "schnakenberg", a: 0.1, b: 0.9, gamma: 1000 },
    species: { u: { diffusion: 1, initial: u }, v: { diffusion: 10, initial: v } },
    time: { end: 2, step: 1e-4, integrator: "imex-euler" },
    output: { every: 2 },
    ...more,
  };
}

/** The error in u at the end, for one training and several multiples of the reducer's rank. */
function errorsOnN(options, scales) {
  return withContext(setUpN(), async (context) => {
    const { problem } = context;
    const full = await context.discretise();
    const trained = await new Trainer(
      context,
      full,
      problem.time,
      reduceOptions.parse({ every: 4, ...options }),
    ).train();
    const truth = context.start(full);
    await truth.advance(2);
    const u = full.arena.vector(full.size);
    const errors = [];
    for (const scale of scales) {
      const run = await predict(context, full, trained, outputTimes(problem, problem.time), scale).catch(
        () => undefined,
      );
      run?.lift(1, u);
      errors.push(run ? relativeGaps(full, u, truth.state).u : Infinity);
    }
    return errors;
  });
}

describe("set-up N", () => {
  it("the full model", async () => {
    const report = { tau: "peakTime(u)", low: "minimum(u)", high: "maximum(u)", mean: "mean(u)" };
    const outcome = await solve(setUpN({ report }));
    const { tau, low, high, mean } = outcome.summary.reports;
    expectNear("τ", tau, 0.2557, 5e-4);
    expectNear("least u", low, 0.632171, 1e-5);
    expectNear("greatest u", high, 1.664192, 1e-5);
    expectNear("the first cell", valuesOf(outcome, "u")[0], 0.675687, 1e-5);
    expectNear("mean u", mean, 1, 1e-9);
    const [matrix, vector] = [
      outcome,
      await solve(setUpN({ discretisation: { type: "grid", transforms: "never" } })),
    ].map((run) => valuesOf(run, "u"));
    expectNear(
      "the matrix form less the vector form",
      Math.max(...matrix.map((value, i) => Math.abs(value - vector[i]))),
      0,
      1e-7,
    );
  });

  it("the singular values and ranks of the snapshots", async () => {
    const values = await withContext(setUpN(), async (context) => {
      const system = await context.discretise();
      const streams = [0, 1, 2, 3].map(() => new StreamingSvd(system.arena, 2500, 200));
      const rates = system.arena.vector(5000);
      const run = context.start(system);
      for (let k = 0; k <= 5000; k++) {
        await run.advance(4e-4 * k);
        rates.values.fill(0);
        system.terms.find(({ tag }) => tag === "reaction").accumulate(0, run.state, 1, rates);
        streams.forEach((stream, index) =>
          stream.add((index < 2 ? run.state : rates).part(2500 * (index % 2), 2500)),
        );
      }
      return streams.map((stream) => stream.finish().singularValues);
    });
    for (const [k, sigma] of [
      [1, 3640.8],
      [2, 360.389],
      [10, 2.69678],
      [20, 0.0436046],
      [40, 6.628e-5],
    ]) {
      expectNear(`σ${k}, relative`, values[0][k - 1] / sigma, 1, 1e-3);
    }
    const rank = (sigmas) =>
      sigmas.filter((sigma) => sigma > 5001 * 2 ** (Math.floor(Math.log2(sigmas[0])) - 52)).length;
    expectNear("the rank of the solution", Math.max(rank(values[0]), rank(values[1])), 89, 3);
    expectNear("the rank of the kinetics", Math.max(rank(values[2]), rank(values[3])), 99, 3);
  });

  it("POD at rank 80", async () =>
    expectNear("E", (await errorsOnN({ reducer: { type: "pod", rank: 80 } }, [1]))[0], 0, 1e-8));

  it("corrected POD", async () => {
    const ranks = [3, 6, 10, 16, 21];
    const errors = await errorsOnN({ reducer: { type: "pod-corrected", rank: 1, reference: 80 } }, ranks);
    [6.82e-3, 5.11e-4, 8.39e-5, 6.92e-6, 9.51e-7].forEach((error, i) =>
      expectNear(`E(${ranks[i]}), relative`, errors[i] / error, 1, 0.03),
    );
  });

  it("corrected POD has the leading coordinates of the larger run", async () => {
    await withContext(setUpN(), async (context) => {
      const full = await context.discretise();
      const finalState = async (reducer) => {
        const { zones } = await new Trainer(
          context,
          full,
          context.problem.time,
          reduceOptions.parse({ every: 4, reducer }),
        ).train();
        const run = context.start(zones[0].reduction.system(1));
        await run.advance(2);
        return run.state.values.slice(0, 10);
      };
      const [small, large] = [
        await finalState({ type: "pod-corrected", rank: 10, reference: 80 }),
        await finalState({ type: "pod", rank: 80 }),
      ];
      expectNear(
        "their distance, relative",
        Math.hypot(...small.map((value, i) => value - large[i])) / Math.hypot(...large),
        0,
        1e-9,
      );
    });
  });

  const SQUARE = { points: 90, oversampling: 0 };

  it("square DEIM works when corrected", async () => {
    const ranks = [6, 10, 20, 40, 80];
    const errors = await errorsOnN(
      { reducer: { type: "pod-deim-corrected", rank: 1, reference: 80, ...SQUARE } },
      ranks,
    );
    errors.forEach((error, i) => expectNear(`E(${ranks[i]})`, error, 0, 1e-3));
  });

  // Which wrong pattern the run ends on depends on rounding in the last modes. At rank 40, SVDs that differ by rounding
  // alone give anything from 0.096 to 0.47.
  it.each([10, 20, 40])("square DEIM fails uncorrected, at rank %s", async (rank) => {
    const [error] = await errorsOnN({ reducer: { type: "pod-deim", rank, ...SQUARE } }, [1]);
    expectAtLeast("E", error, 0.1);
  });

  it.each([
    ["pod-corrected", 2, 7.9e-3, 7.9e-4],
    ["pod-corrected", 6, 3.2e-4, 3.2e-5],
    ["pod-corrected", 9, 9.6e-5, 9.6e-6],
    ["pod-corrected", 14, 0, 3e-5],
    ["pod-deim-corrected", 14, 0, 3e-4],
  ])("%s, split in time, with %s late modes", async (type, rank, expected, tolerance) => {
    const points = (count) => (type.includes("deim") ? { points: count, oversampling: 0 } : {});
    const options = {
      reducer: { type, rank, reference: 15, ...points(14) },
      split: { early: { rank: 10, reference: 35, ...points(50) } },
    };
    expectNear("E", (await errorsOnN(options, [1]))[0], expected, tolerance);
  });
});

it("the DIB model's peak and early pattern", async () => {
  const [u, v] = noisy(100, [0, 0.5], 1e-5);
  const { summary } = await solve({
    domain: { type: "box", x: [0, 20], y: [0, 20], cells: 100 },
    kinetics: { type: "dib", rho: "25/4" },
    species: { u: { diffusion: 1, initial: u }, v: { diffusion: 20, initial: v } },
    time: { end: 5, step: 1e-3, integrator: "imex-euler" },
    report: { tau: "peakTime(u)", low: "minimum(u)", high: "maximum(u)", mean: "mean(u)" },
  });
  expectNear("τ", summary.reports.tau, 1.988, 5e-3);
  for (const [name, value] of Object.entries({ low: -1.4331, high: 1.4531, mean: 0.2063 }))
    expectNear(name, summary.reports[name], value, 2e-3);
  expect(summary.warnings.join()).toMatch(/limit of the explicit reaction .* about 0.00089/);
});

it.each([
  [4, 4, 0.3249],
  [5, 3, 0.199],
  [5, 2, 0.0441],
  [4, 3, undefined],
  [6, 0, undefined],
])("the FitzHugh–Nagumo mode (%s, %s) on the grid", async (m, n, rate) => {
  const { series } = await solve({
    define: { mode: `cos(${m}*x)*cos(${n}*y)` },
    domain: { type: "box", x: [0, "pi"], y: [0, "pi"], cells: 100 },
    species: {
      u: { diffusion: 1, reaction: "65.731*(u - v)", initial: "mode" },
      v: { diffusion: 42.1887, reaction: "65.731*11*(u - 0.1*v)" },
    },
    time: { end: 0.2, step: 5e-5, integrator: "etdrk4" },
    output: { every: 0.1 },
    report: { size: "ln(integral(u*mode))" },
  });
  const found = (series.rows[2][1] - series.rows[1][1]) / 0.1;
  if (rate) expectNear("its rate", found, rate, 1e-3);
  else expectAtMost("its rate", found, 0);
});

it.each([
  ["pod", 950, 1e-4, 1.696625],
  ["pod", 1050, 1e-4, 1.620252],
  ["pod-deim", 950, 1e-3, 1.696625],
  ["pod-deim", 1050, 1e-3, 1.620252],
])("%s predicts set-up S at γ = %s", async (type, gamma, bound, peak) => {
  const set = { "parameters.gamma": gamma, "study.reducer.type": type, "study.validate": true, expect: null };
  const { results, reports } = (await solveFile(examplePath("reduced-model.yaml"), { set })).summary;
  expectNear("E", results.errors.u, 0, bound);
  expectNear("greatest u", reports.peak, peak, 2e-3);
});
