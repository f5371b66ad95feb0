// The cases of D'Autilia (2019) on ordinary differential equations. Her measured series are not public.
import { describe, expect, it } from "vitest";
import { tableOf } from "../test/support/data-files.js";
import { solve } from "../test/support/solve.js";
import { expectNear } from "./support.js";

async function fitted(model) {
  const outcome = await solve({ output: { every: model.time.end, formats: [] }, ...model });
  expect(outcome.summary.error).toBeUndefined();
  return { ...outcome.summary.results, tables: outcome.tables };
}

const sampled = (step, count, signal) =>
  tableOf(
    ["t", "y"],
    Array.from({ length: count }, (_, n) => [n * step, signal(n * step)]),
  );

describe("y' = λy + ½ against (1 + exp(−t))/2", () => {
  const integral = [{ type: "running", integrand: "(u - (1 + exp(-t))/2)^2" }];
  const sum = () => [
    {
      type: "series",
      data: sampled(1e-3, 10001, (t) => (1 + Math.exp(-t)) / 2),
      time: "t",
      observe: { y: "u" },
    },
  ];
  const scalar = (lambda, study, step = 1e-3, integrator = "euler") =>
    fitted({
      parameters: { lambda },
      species: { u: { reaction: "lambda*u + 1/2", initial: 1 } },
      time: { end: 10, step, integrator },
      study: { type: "fit", unknowns: { lambda: {} }, cost: integral, optimiser: "none", ...study },
    });

  it("has the stated costs at λ = −2", async () => {
    const exact = await scalar(-2, { gradient: "adjoint" }, 1e-3, "rk4");
    expectNear("J", exact.cost, 0.70311365, 1e-8);
    expectNear("J'", exact.gradient.lambda, -0.73697349, 1e-8);
    expectNear("the direct cost with Euler", (await scalar(-2, { cost: sum() })).cost, 703.35857, 703e-6);
    expectNear("the trapezoidal cost with Euler", (await scalar(-2)).cost, 0.70332732, 0.703e-6);
  });

  it.each([-3, -2, -1.5, -0.9, -0.7, -0.6, -0.5])("steepest descent from %f", async (start) => {
    const descent = { optimiser: "steepest-descent", stop: { gradient: 1e-3 } };
    const direct = await scalar(start, { ...descent, cost: sum(), gradient: "adjoint" });
    expectNear("direct λ", direct.parameters.lambda, -1, 1e-3);
    expectNear(
      "indirect λ",
      (await scalar(start, { ...descent, gradient: "reflected" })).parameters.lambda,
      -1,
      0.021,
    );
  });

  it.each([
    [0.1, -0.73283, -0.754597],
    [0.05, -0.735057, -0.745387],
    [0.025, -0.73605, -0.741092],
  ])("has the stated gradients with the step %f", async (step, indirect, direct) => {
    const slope = async (gradient) => (await scalar(-2, { gradient }, step)).gradient.lambda;
    expectNear("the reflected gradient", await slope("reflected"), indirect, 1e-6);
    expectNear("the discrete gradient", await slope("adjoint"), direct, 1e-6);
  });

  it.each([
    "euler",
    "midpoint",
    "rk3",
    "rk4",
    "dopri5",
    "implicit-euler",
    "crank-nicolson",
    "bdf2",
    "sbdf2",
    "sdirk4",
    "imex-euler",
    "imex-rk4",
  ])("the discrete adjoint of %s matches central differences", async (integrator) => {
    const slope = async (gradient) => (await scalar(-2, { gradient }, 0.1, integrator)).gradient.lambda;
    expectNear("their ratio", (await slope("adjoint")) / (await slope("differences")), 1, 1e-6);
  });
});

describe("the harmonic oscillator against cos 7t", () => {
  const harmonic = (beta, study, term) =>
    fitted({
      parameters: { beta },
      species: { u: { reaction: "-beta*v", initial: 1 }, v: { reaction: "beta*u" } },
      time: { end: 6.283, step: 1e-3, integrator: "rk4" },
      study: {
        type: "fit",
        unknowns: { beta: { min: 1, max: 20 } },
        cost: [
          {
            type: "series",
            data: sampled(1e-3, 6284, (t) => Math.cos(7 * t)),
            time: "t",
            observe: { y: "u" },
            ...term,
          },
        ],
        ...study,
      },
    });

  it.each([
    [2, 1.858, 78.03],
    [5, 4.801, 76.82],
    [9, 9.257, 76.01],
    [15, 15.277, 78.2],
  ])("has a local minimum near %f", async (start, beta, norm) => {
    const basin = { beta: { min: start - 0.5, max: start + 0.5 } };
    const { parameters, cost } = await harmonic(start, { optimiser: "bfgs", unknowns: basin });
    expectNear("β", parameters.beta, beta, 1e-3);
    expectNear("the norm of the residuals", Math.sqrt(cost), norm, 0.01);
  });

  it("is fitted with no first guess by Fourier regularisation", async () => {
    const { frequencies } = await harmonic(
      2,
      { optimiser: "none" },
      { type: "frequency", resolution: "bin" },
    );
    expectNear("the frequency of the data", frequencies.y.data, 1.114, 5e-4);
    expectNear("β", (await harmonic(1, { fourier: true })).parameters.beta, 7, 1e-4);
  });
});

const frequencyOf = async (model, unknown, keys) => {
  const cost = [{ type: "frequency", observe: { y: "v" }, value: 1, ...keys }];
  return (
    await fitted({ ...model, study: { type: "fit", unknowns: { [unknown]: {} }, cost, optimiser: "none" } })
  ).frequencies.y.model;
};

describe("Schnakenberg's oscillator", () => {
  const model = (alpha, beta) => ({
    parameters: { alpha, beta },
    kinetics: { type: "schnakenberg", gamma: 1, a: "(beta - alpha)/2", b: "(beta + alpha)/2" },
    species: { u: { initial: 1 }, v: { initial: 1.5 } },
    time: { end: 150, step: 0.005, integrator: "rk4" },
  });

  it.each([
    [0.88, 0.9, 0.10824],
    [0.5463, 0.7525, 0.10806],
  ])("has the stated frequency at (%f, %f)", async (alpha, beta, frequency) => {
    expectNear(
      "the frequency",
      await frequencyOf(model(alpha, beta), "alpha", { after: 100 }),
      frequency,
      2e-4,
    );
  });

  it("is recovered from v along its iso-frequency curve", async () => {
    const coarse = { time: { end: 150, step: 0.05, integrator: "rk4" } };
    const { series } = await solve({
      ...model(0.88, 0.9),
      ...coarse,
      output: { every: 0.1 },
      report: { y: "v" },
    });
    const cost = [
      {
        type: "series",
        data: tableOf(series.columns, series.rows),
        time: "t",
        observe: { y: "v" },
        after: 100,
        normalise: "variance",
      },
    ];
    const box = { min: 0.5, max: 1 };
    const study = { type: "fit", unknowns: { alpha: box, beta: box }, cost, fourier: true };
    const { parameters } = await fitted({ ...model(0.5, 0.5), ...coarse, study });
    expectNear("α", parameters.alpha, 0.88, 1e-4);
    expectNear("β", parameters.beta, 0.9, 1e-4);
  });
});

describe("the DIB oscillator", () => {
  const model = (C, B, A2 = 30) => ({
    kinetics: { type: "dib", A2, B, C },
    species: { u: { initial: 0.1 }, v: { initial: 0.4283 } },
    time: { end: 50, step: 0.005, integrator: "rk4" },
  });

  it.each([
    [1.015, 60.2017, 30],
    [1.0442, 58.7684, 40],
    [1.0511, 58.4498, 39],
  ])("falls in the bin 0.7599 at (%f, %f, %f)", async (...values) => {
    expectNear(
      "the bin",
      await frequencyOf(model(...values), "B", { resolution: "bin", samples: 10001 }),
      0.7599,
      2e-4,
    );
  });

  it("has the stated frequency at the first optimum", async () => {
    expectNear("the frequency", await frequencyOf(model(1.015, 60.2017), "B", { after: 20 }), 0.75674, 2e-4);
  });

  it.each([
    [1.015, 60.61],
    [1.5, 46.65],
    [2, 41.24],
    [2.5, 38.98],
  ])("has the frequency 0.7599 at C = %f where B = %f", async (C, B) => {
    const frequency = { observe: { y: "v" }, value: 0.7599, after: 20 };
    const cost = [{ type: "frequency", ...frequency }];
    const study = {
      type: "fit",
      unknowns: { B: { min: 21, max: 80 } },
      cost,
      fourier: { frequency },
      scan: 8,
      optimiser: "none",
    };
    expectNear("B", (await fitted({ ...model(C, 50), study })).parameters.B, B, 0.05);
  });

  it.each([
    [1.05, 20, true],
    [0.45, 20, true],
    [1.015, 60.2017, false],
  ])("at (%f, %f) has a curvature that changes sign: %s", async (C, B, changes) => {
    const { series } = await solve({
      ...model(C, B),
      output: { every: 0.01, formats: [] },
      report: { bend: "curvature(u, v)" },
    });
    const signs = new Set(series.rows.filter(([t]) => t > 20).map(([, bend]) => Math.sign(bend)));
    expect(signs.size, `expected ${changes ? 2 : 1} signs, obtained ${signs.size}`).toBe(changes ? 2 : 1);
  });

  it("a relaxation cycle is recovered by its shape, among those that pass the curvature test", async () => {
    const long = { time: { end: 100, step: 0.02, integrator: "rk4" } };
    const { series } = await solve({
      ...model(1.05, 20),
      ...long,
      output: { every: 0.02, formats: [] },
      report: { y: "v" },
    });
    const data = tableOf(
      series.columns,
      series.rows.map(([t, y]) => [3 * t, 5 * y]),
    );
    const cost = [{ type: "cycle", data, time: "t", observe: { y: "v" }, after: 20, relaxation: ["u", "v"] }];
    const unknowns = { C: { min: 0.45, max: 2.25 }, B: { min: 10, max: 60 } };
    const study = { type: "fit", unknowns, cost, scan: { C: 7, B: 6 }, optimiser: "none" };
    const { parameters, tables } = await fitted({ ...model(2, 50), ...long, study });
    expectNear("C", parameters.C, 1.05, 1e-9);
    expectNear("B", parameters.B, 20, 1e-9);
    expect(tables[1].rows.filter(([, B]) => B === 60).map((row) => row[2])).toEqual(Array(7).fill(null));
  });
});
