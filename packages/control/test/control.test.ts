import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, solve } from "../../../test/support/solve.js";
import { line, poisson, regulator, running } from "./problems.js";

describe("steady control", () => {
  it("finds one optimum, whatever the units of two controls", async () => {
    const costIn = async (source, wall) => {
      const { cost } = await reportsOf({
        domain: { type: "box", x: [0, 1], cells: 16 },
        define: { Q: `${source}*q`, G: `${wall}*g` },
        species: { u: { diffusion: 0.1, reaction: "Q - u - u^3", boundary: { left: { influx: "G" } } } },
        study: {
          type: "control",
          controls: { q: { min: 0 }, g: { region: "left" } },
          cost: [
            { type: "running", integrand: "(u - x)^2 + 0.01*Q^2" },
            { type: "running", integrand: "0.01*G^2", region: "left" },
          ],
        },
        report: { cost: "cost" },
      });
      return cost;
    };
    const expected = await costIn(1, 1);
    expect(await costIn(1e6, 1e-4)).toBeCloseTo(expected, 9);
    expect(await costIn(1e-6, 1)).toBeCloseTo(expected, 9);
  });

  it("converges to a bounded optimum, in a number of iterations that stays level", async () => {
    const runs = [];
    for (const cells of [32, 64, 128]) runs.push((await solve(poisson({ cells }))).summary);
    expect(runs.map(({ results }) => results.stop)).toEqual(["tolerance", "tolerance", "tolerance"]);
    expect(runs[2].reports.error).toBeLessThan(runs[0].reports.error / 6);
    expect(runs[2].reports.highest).toBe(0.8);
    expect(runs[2].results.active.q.max).toBeCloseTo(1 - (2 * Math.asin(0.8)) / Math.PI, 1);
    expect(runs[2].results.iterations).toBeLessThanOrEqual(runs[0].results.iterations + 2);
  });

  it.each(["barzilai-borwein", "armijo"])(
    "projected gradients with %s steps find the same optimum",
    async (step) => {
      const reports = await reportsOf(
        poisson({ study: { optimiser: { type: "projected-gradient", step } } }),
      );
      expect(reports.error).toBeCloseTo((await reportsOf(poisson())).error, 5);
    },
  );

  it.each(["fem", "grid", "fvm", "dg"])(
    "%s shows the control, the state, the adjoint and the history",
    async (discretisation) => {
      const { final, tables, summary } = await solve(
        poisson({ cells: 64, bounds: {}, discretisation, study: { taylorTest: true } }),
      );
      const fields = Object.fromEntries(final.pieces[0].fields.map(({ name, values }) => [name, values]));
      expect(Object.keys(fields)).toEqual(["w", "q", "adjoint_w"]);
      expect(Math.min(...fields.adjoint_w) / 1e-3).toBeCloseTo(-1, 1);
      expect(summary.results.taylorTest.order).toBeCloseTo(2, 1);
      expect(tables[0].rows.at(-1).slice(0, 2)).toEqual([summary.results.iterations, summary.reports.cost]);
    },
  );

  it("does not depend on units", async () => {
    const tiny = poisson({
      bounds: { min: 0, max: 0.8e-9 },
      study: { cost: [running("1e-20*((w - s - alpha*pi^2*s)^2 + alpha*(1e9*q)^2)")] },
      report: { error: "norm(1e9*q - best)" },
    });
    tiny.species.w.reaction = "1e9*q + pi^2*s - best";
    expect((await reportsOf(tiny)).error).toBeCloseTo((await reportsOf(poisson())).error, 6);
  });

  it("a control is 0 outside its subregion, in the model and in the cost", async () => {
    // w = q/2 on average, so the cost is least at q = 1.
    const reports = await reportsOf({
      domain: line(8, { regions: { half: "x < 0.5" } }),
      species: { w: { diffusion: 1, reaction: "q - w" } },
      study: {
        type: "control",
        controls: { q: { region: "half", uniform: true } },
        cost: [running("-2*w + q^2")],
      },
      report: { q: "q", mass: "integral(w)", cost: "cost" },
    });
    expect(reports).toEqual({
      q: expect.closeTo(1, 6),
      mass: expect.closeTo(0.5, 6),
      cost: expect.closeTo(-0.5, 9),
    });
  });

  it("boundary control converges to a manufactured optimum in two dimensions", async () => {
    // The adjoint p is −best on the left side, and has no flux through any.
    const errorOn = async (cells) => {
      const { error } = await reportsOf({
        define: {
          best: "cos(pi*y)",
          state: "best*cosh(pi*(1 - x))/(pi*sinh(pi))",
          p: "-best*(1 + cos(pi*x))/2",
          source: "-diff(diff(p, x), x) - diff(diff(p, y), y) + p",
        },
        domain: { type: "box", x: [0, 1], y: [0, 1], cells: [cells, cells] },
        species: { w: { diffusion: 1, reaction: "state - w", boundary: { left: { influx: "q" } } } },
        study: {
          type: "control",
          controls: { q: { region: "left" } },
          cost: [running("(w - state + source)^2"), running("q^2", "left")],
        },
        report: { error: "norm(q - best)" },
      });
      return error;
    };
    expect(Math.log2((await errorOn(8)) / (await errorOn(16)))).toBeGreaterThan(1.7);
  });

  it("an optimiser that stops short fails, and keeps its best iterate", async () => {
    const { summary, tables } = await solve(poisson({ study: { iterations: 1 } }));
    expect(summary).toMatchObject({ status: "failed", results: { stop: "iterations", iterations: 1 } });
    expect(summary.reports.cost).toBe(tables[0].rows[1][1]);
    expect(summary.reports.cost).toBeLessThan(tables[0].rows[0][1]);
  });

  it("says so when the steady state is not isolated", async () => {
    const { summary } = await solve(poisson({ species: { w: { diffusion: 1, reaction: "q" } } }));
    expect(summary.error).toMatch(/not isolated/);
  });
});

describe("transient control", () => {
  it("acts through a wall of the mixed method, under steps that start from the species alone", async () => {
    const model = (discretisation, integrator) => ({
      domain: { type: "box", x: [0, 1], cells: 32 },
      species: { u: { diffusion: 0.3, initial: 1, boundary: { left: { influx: "q*u" } } } },
      discretisation,
      time: { end: 0.5, step: 0.05, integrator },
      study: {
        type: "control",
        controls: { q: { region: "left", min: -0.5 } },
        cost: [
          { type: "running", integrand: "(u - 1.5*x)^2" },
          { type: "running", integrand: "0.1*q^2", region: "left" },
        ],
        taylorTest: true,
      },
      report: { cost: "cost" },
    });
    const mixed = { type: "mixed", order: 1 };
    for (const integrator of ["implicit-euler", "bdf2"]) {
      const { cost } = await reportsOf(model({ type: "fem", order: 2 }, integrator));
      expect((await reportsOf(model(mixed, integrator))).cost).toBeCloseTo(cost, 5);
    }
    expect(await refusalOf(model(mixed, "crank-nicolson"))).toMatch(/enters the constraints.*"bdf2"/);
  });

  it.each([
    ["implicit-euler", 1],
    ["imex-euler", 1],
    ["crank-nicolson", 2],
    ["bdf2", 2],
    ["sbdf2", 2],
  ])("the regulator's cost converges under %s", async (integrator, order) => {
    const errorAt = async (step) =>
      Math.abs((await reportsOf(regulator(integrator, step))).cost - Math.tanh(1));
    expect(Math.log2((await errorAt(1 / 16)) / (await errorAt(1 / 32)))).toBeCloseTo(order, 0);
  });

  it("reports see the control at their own time, with the default integrator too", async () => {
    const { series } = await solve(regulator(undefined, 1 / 16));
    expect(series.rows).toEqual(
      [0, 0.5, 1].map((t) => [
        t,
        expect.closeTo(Math.tanh(1), 6),
        expect.closeTo(-Math.sinh(1 - t) / Math.cosh(1), 2),
      ]),
    );
  });

  it("follows a bound that moves, and takes a terminal cost", async () => {
    const study = { controls: { q: { min: "-t" } }, cost: [{ type: "terminal", integrand: "u^2" }] };
    expect(await reportsOf(regulator("crank-nicolson", 0.25, study))).toEqual({
      cost: expect.closeTo(0.25, 12),
      q: -1,
    });
  });

  it("starts from a guess that is already the optimum", async () => {
    const study = {
      controls: { q: { constant: true, initial: -1 } },
      cost: [{ type: "terminal", integrand: "u^2" }],
    };
    expect((await solve(regulator("rk4", 0.1, study))).summary.results).toMatchObject({
      stop: "tolerance",
      iterations: 0,
    });
  });

  it("an interrupted search keeps its best iterate", async () => {
    const controller = new AbortController();
    const progress = {
      update: (_, label) => label.startsWith("iteration 2") && controller.abort(),
      finish() {},
    };
    const { summary, series, tables } = await solve(regulator("bdf2", 0.1), {
      signal: controller.signal,
      services: { progress },
    });
    expect(summary).toMatchObject({ status: "failed", results: { stop: "interrupted", iterations: 1 } });
    expect(series.rows.at(-1).slice(0, 2)).toEqual([1, tables[0].rows[1][1]]);
  });

  it("takes an optimiser from a plugin, and fails when it is stuck", async () => {
    const plugins = [
      { name: "test", optimisers: [{ name: "idle", description: "Gives up", async *descend() {} }] },
    ];
    const { summary } = await solve(regulator("euler", 0.5, { optimiser: "idle" }), { plugins });
    expect(summary).toMatchObject({ status: "failed", reports: { cost: 1 }, results: { stop: "stalled" } });
  });

  it("a kink fails the Taylor test, and the run", async () => {
    const { summary } = await solve(
      regulator("euler", 0.5, { taylorTest: true, cost: [running("u^2 + abs(q)")] }),
    );
    expect(summary).toMatchObject({
      status: "failed",
      results: { taylorTest: { passed: false, order: expect.closeTo(1, 1) } },
    });
  });

  it("runs under a sweep", async () => {
    const { study, ...model } = regulator("rk4", 0.1, { cost: [running("a*(u^2 + q^2)")] });
    const { tables } = await solve({
      ...model,
      parameters: { a: 1 },
      study: { type: "sweep", over: { a: [1, 2] }, study },
    });
    expect(tables[0].rows.map((row) => row[1])).toEqual(
      [1, 2].map((a) => expect.closeTo(a * Math.tanh(1), 4)),
    );
  });
});

it.each([
  [poisson({ bounds: { min: "x", max: 0.97 } }), /bounds of q cross at x = 1: min is 1 and max is 0.97/],
  [regulator("euler", 0.25, { controls: { q: { min: "t", max: 0.6 } } }), /cross at t = 0.75/],
  [poisson({ bounds: { min: "w" } }), /cannot depend on w/],
  [poisson({ bounds: { min: "-1/x" } }), /not finite at x = 0/],
  [poisson({ bounds: { region: "lefty" } }), /study.controls.q.region.*"left"/s],
  [poisson({ study: { controls: { q: {}, r: {} } } }), /No formula of the model uses the control r/],
  [poisson({ study: { controls: { q: {}, w: {} } } }), /"w" is already a species/],
  [poisson({ study: { cost: [running("x^2")] } }), /depends on neither the solution nor the controls/],
  [poisson({ study: { cost: [running("w^2", "lefty")] } }), /Unknown region "lefty"/],
  [poisson({ study: { cost: [{ type: "tikhonov", weight: 1 }] } }), /"tikhonov" has no gradient/],
  [poisson({ study: { optimiser: "lbgfs" } }), /"lbfgs"/],

  [
    poisson({
      species: { w: { diffusion: 1, reaction: "-w", boundary: { left: { influx: "q" } } } },
      bounds: { region: "left" },
    }),
    /term of its own/,
  ],
  [regulator("euler", undefined), /needs fixed steps/],
  [regulator("stormer-verlet", 0.1), /"stormer-verlet" has no adjoint/],
  [
    poisson({
      species: { w: { velocity: ["w"], reaction: "q" } },
      time: { end: 1, step: 0.1 },
      discretisation: { type: "fem", stabilisation: "characteristics" },
    }),
    /has no adjoint/,
  ],
])("refusal %#: $1", async (model, message) => expect(await refusalOf(model)).toMatch(message));

it.each([
  ["dg", {}],
  ["fem", { space: "cells" }],
])("%s refuses the gradient of a control that may jump, with %j", async (discretisation, q) => {
  const refusal = await refusalOf({
    domain: { type: "box", x: [0, 1], cells: 8 },
    species: { u: { diffusion: 1, reaction: "q - u" } },
    discretisation,
    study: {
      type: "control",
      controls: { q },
      cost: [{ type: "running", integrand: "(u - x)^2 + diff(q, x)^2" }],
    },
  });
  expect(refusal).toMatch(/q may jump between cells/);
});
