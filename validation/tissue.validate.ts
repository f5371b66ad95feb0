// ROP patterning in cells joined by channels, after Avitabile, with the auxin–PIN model that drives it.
import { otherName } from "@morphogen/core";
import { apply, mul, parseFormula, sub, substitute, sym } from "@morphogen/expr";
import { expect, it } from "vitest";
import { reportsOf, solve, withContext } from "../test/support/solve.js";
import { columnOf, expectAtLeast, expectAtMost, expectNear, valuesOf } from "./support.js";

const [LENGTH, WIDTH] = [70, 29.848];
const steps = (end, step = 0.5) => ({
  end,
  step,
  integrator: "linearly-implicit",
});
const inCell = (name, k) => `integral(${name}*(cell == ${k}))/${LENGTH * WIDTH}`;

function largestGap(a, b) {
  const [first, second] = [a, b].map((outcome) => [...valuesOf(outcome, "u"), ...valuesOf(outcome, "v")]);
  return Math.max(...first.map((value, at) => Math.abs(value - second[at])));
}

function twoCells({
  alpha = 1,
  coupling = {},
  end = 0.5,
  walls = { permeability: `${alpha}*(abs(x - wallX) > 30)` },
} = {}) {
  return {
    domain: { type: "box", x: [0, LENGTH], y: [0, 2 * WIDTH], cells: [70, 60] },
    tissue: { cells: [1, 2] },
    discretisation: { type: "fem", ...coupling },
    kinetics: { type: "rop", g: `exp(-1.5*x/${LENGTH})` },
    species: {
      u: { diffusion: [0.075, "5.5*0.075"], initial: "0.9*if(cell == 1, 1.5, 1)", ...walls },
      v: { diffusion: [20, "5.5*20"], initial: "if(cell == 1, 1.5, 1)", ...walls },
    },
    time: steps(end),
    output: { every: 0.5 },
    report: {
      u1: inCell("u", 1),
      v1: inCell("v", 1),
      u2: inCell("u", 2),
      v2: inCell("v", 2),
      all: "integral(u + v)",
      active: "integral(u)",
    },
  };
}

it("a jump at a wall converges at second order in space and first in time", async () => {
  const run = (cells, time) =>
    reportsOf({
      parameters: { k: 1.07687399 },
      define: { exact: "exp(-k^2*t)*if(cell == 1, cos(k*(x + 1)), -cos(k*(x - 1)))" },
      domain: { type: "box", x: [-1, 1], y: [0, 0.5], cells: [4 * cells, cells] },
      tissue: { cells: [2, 1] },
      species: { u: { diffusion: 1, permeability: 1, initial: "exact" } },
      time: { end: 0.5, ...time },
      report: { error: "norm(u - exact)", jump: "2*mean(u*normalX, walls)" },
    });
  const [coarse, fine] = [await run(8, { tolerance: 1e-8 }), await run(16, { tolerance: 1e-8 })];
  expectNear("order in h", Math.log2(coarse.error / fine.error), 2, 0.05);
  expectNear("jump", fine.jump, 0.530968, 1e-4);
  const [long, short] = await Promise.all(
    [0.05, 0.025].map((step) => run(16, { step, integrator: "implicit-euler" })),
  );
  expectNear("order in Δt", Math.log2(long.error / short.error), 1, 0.05);
});

it.each([
  [1, [1.6999, 0.27, 0.9438, 0.521]],
  [0, [1.6995, 0.2676, 0.9429, 0.5248]],
])("two cells with α = %d have the recomputed means, and balance their mass", async (alpha, means) => {
  const { summary, series } = await solve(twoCells({ alpha, end: 10 }));
  ["u1", "v1", "u2", "v2"].forEach((name, k) => expectNear(name, summary.reports[name], means[k], 3e-4));
  const [all, active] = ["all", "active"].map((name) => columnOf(series, name));
  const defects = all
    .slice(1)
    .map(
      (total, k) =>
        Math.abs(total - all[k] - 0.5 * (0.008 * 2 * LENGTH * WIDTH - 0.05 * active[k + 1])) / total,
    );
  expectNear("mass defect", Math.max(...defects), 0, 1e-10);
});

it.each([
  [0.1, 5, 9],
  [1, 14, 26],
  [17.5, 134, 304],
])("sweeps with α = %d reach the monolithic step", async (alpha, ...counts) => {
  const whole = await solve(twoCells({ alpha }));
  for (const [k, coupling] of ["gauss-seidel", "jacobi"].entries()) {
    const swept = await solve(twoCells({ alpha, coupling: { coupling } }));
    expectNear(`${coupling}, largest difference`, largestGap(swept, whole), 0, 1e-7);
    expectNear(`${coupling}, sweeps`, swept.summary.results.mostSweeps, counts[k], 0.15 * counts[k]);
  }
});

it.each([0.05, 0.2])("Robin–Robin with the weight %d gives the step without walls", async (robin) => {
  const merged = await solve(twoCells({ walls: { continuous: true } }));
  const swept = await solve(twoCells({ walls: {}, coupling: { coupling: "robin-robin", robin } }));
  expect(swept.summary.results.mostSweeps).toBeGreaterThan(1);
  expectNear(`after ${swept.summary.results.mostSweeps} sweeps`, largestGap(swept, merged), 0, 1e-8);
});

it("the uniform steady state is unchanged by a step", async () => {
  const model = twoCells();
  const species = { u: { ...model.species.u, initial: 0.16 }, v: { ...model.species.v, initial: "15/13" } };
  const report = { change: "maximum(abs(u - 0.16) + abs(v - 15/13))" };
  expectNear("change", (await reportsOf({ ...model, kinetics: "rop", species, report })).change, 0, 1e-12);
});

const auxin = (rho, time) => ({
  domain: { type: "box", x: [0, 2], cells: 2 },
  tissue: { cells: [2] },
  define: { out: "(P + 0.3)*a" },
  species: {
    a: { uniform: "cell", initial: "0.6/cell", reaction: "0.5 - 0.5*a", efflux: "out" },
    P: { uniform: "wall", initial: "0.2/cell", reaction: `${rho}*max(out - other(out), 0) - P` },
  },
  time: { end: 1000, ...time },
});

/** The range and the period of the first cell's auxin from t = 600 on. */
function oscillation(model, derive = (problem) => problem) {
  return withContext(model, async (context) => {
    const run = context.start(await context.discretise(derive(context.problem)));
    const step = model.time.step ?? 0.05;
    const levels = [];
    for (let k = 600 / step; k <= 1000 / step; k++) {
      await run.advance(k * step);
      levels.push(run.state.values[0]);
    }
    const rises = levels.flatMap((level, k) =>
      levels[k - 1] < 1 && level >= 1 ? [(k - (level - 1) / (level - levels[k - 1])) * step] : [],
    );
    return {
      low: Math.min(...levels),
      high: Math.max(...levels),
      period: (rises.at(-1) - rises[0]) / (rises.length - 1),
    };
  });
}

/** The paper's step: auxin is implicit with PIN held, and PIN decays implicitly with the old flux. */
function semiImplicit(rho) {
  return (problem) => {
    const [a, P] = problem.model.species;
    const across = { b: sym(otherName("a")), Q: sym(otherName("P")) };
    const feedback = mul(rho, substitute(parseFormula("max((P + 0.3)*a - (Q + 0.3)*b, 0)"), across));
    const species = [
      { ...a, efflux: substitute(a.efflux, { P: apply("lagged", sym("P")) }) },
      { ...P, reaction: sub(apply("lagged", feedback), sym("P")) },
    ];
    const integrator = problem.choose("integrators", "linearly-implicit", []);
    return { ...problem, model: { ...problem.model, species }, time: { ...problem.time, integrator } };
  };
}

it.each([
  [2, [1, 1], [1, 1]],
  [2.3, [0.8753, 1.1247, 23.31], [0.7827, 1.2173, 23.76]],
  [2.7, [0.8148, 0.8148], [0.5619, 1.4381, 19.12]],
])("auxin with ρ = %d behaves as recomputed", async (rho, accurate, stepped) => {
  const runs = [
    await oscillation(auxin(rho, { tolerance: 1e-9 })),
    await oscillation(auxin(rho, { step: 0.5 }), semiImplicit(rho)),
  ];
  [accurate, stepped].forEach(([low, high, period], k) => {
    expectNear("lowest", runs[k].low, low, 0.002);
    expectNear("highest", runs[k].high, high, 0.002);
    if (period) expectNear("period", runs[k].period, period, 0.005 * period);
  });
});

it("auxin starts to oscillate at ρ = 2.1", async () => {
  const [below, above] = [
    await oscillation(auxin(2.05, { tolerance: 1e-9 })),
    await oscillation(auxin(2.15, { tolerance: 1e-9 })),
  ];
  expectAtMost("range at ρ = 2.05", below.high - below.low, 1e-3);
  expectAtLeast("range at ρ = 2.15", above.high - above.low, 0.05);
});

it("a stripe breaks into a spot, which drifts down the gradient", async () => {
  const { kinetics, species } = twoCells({ walls: {} });
  const { series } = await solve({
    domain: { type: "box", x: [0, LENGTH], y: [0, WIDTH], cells: [100, 30] },
    discretisation: "fem",
    kinetics,
    species: {
      u: { ...species.u, initial: `1.35 + 0.01*(cos(pi*y/${WIDTH}) + cos(2*pi*y/${WIDTH}))` },
      v: { ...species.v, initial: 1.5 },
    },
    time: steps(500),
    output: { every: 100 },
    report: {
      spread: "maximum(u, left) - minimum(u, left)",
      peak: "maximum(x*(u > 0.9999*maximum(u)))",
      level: "mean(u)",
    },
  });
  expectAtLeast("spread along y", columnOf(series, "spread")[1], 4);
  expectAtLeast("x of the peak", columnOf(series, "peak")[5], 3);
  expectNear("mean of u", columnOf(series, "level")[5], 0.165, 0.005);
});
