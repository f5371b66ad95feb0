import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, solve } from "../../../test/support/solve.js";
import { changed, coupled, line, poisson, regulator, running } from "./problems.js";

const closeTo = (reports, digits) =>
  Object.fromEntries(Object.entries(reports).map(([name, value]) => [name, expect.closeTo(value, digits)]));

describe("every method finds the same optimum", () => {
  it.each([
    [{ gradient: "continuous" }, 3],
    [{ gradient: "continuous", optimiser: "semismooth-newton" }, 3],
    [{ optimiser: "semismooth-newton" }, 5],
    [{ method: "all-at-once" }, 5],
    [{ method: "all-at-once", solver: "gmres", hessian: "gauss-newton" }, 5],
    [{ method: "one-shot" }, 3],
  ])("of a steady, nonlinear problem: %j", async (study, digits) => {
    expect(await reportsOf(coupled(study))).toEqual(
      closeTo(await (steady ??= reportsOf(coupled({}))), digits),
    );
  });
  let steady, transient;

  const inTime = async (study) => {
    const cost = [...coupled().study.cost, { type: "terminal", integrand: "u*v/4" }];
    const time = { end: 0.5, step: 1 / 32, integrator: "crank-nicolson" };
    const { series, summary } = await solve(coupled({ cost, ...study }, { time, output: { every: 0.25 } }));
    expect(summary.error).toBeUndefined();
    return { ...series.rows[1] };
  };

  it.each([
    [{ gradient: "continuous" }, 2],
    [{ method: "all-at-once" }, 4],
    [{ method: "one-shot" }, 2],
  ])("in time: %j", async (study, digits) => {
    expect(await inTime(study)).toEqual(closeTo(await (transient ??= inTime({})), digits));
  });

  it.each([
    { optimiser: "semismooth-newton" },
    { optimiser: { type: "semismooth-newton", smoothing: 0.1 } },
    { method: "all-at-once", solver: "minres" },
    { method: "all-at-once", solver: "gmres-diagonal" },
  ])("within bounds: %j", async (study) => {
    const { summary } = await solve(poisson({ study }));
    const { summary: plain } = await solve(poisson());
    expect(summary.reports).toEqual(closeTo(plain.reports, 5));
    expect(summary.results.active).toEqual(plain.results.active);
    expect(summary.results.iterations).toBeLessThanOrEqual(9);
  });
});

it.each(["sweeps", "all-at-once"])(
  "%s finds a control of hardly any weight that rests on its bounds",
  async (method) => {
    const model = (study) =>
      poisson({
        bounds: { min: -30, max: 30 },
        study: { cost: [running("(w - (x < 0.5))^2 + 1e-9*q^2")], ...study },
      });
    const { cost } = await reportsOf(model({ optimiser: "semismooth-newton" }));
    expect(await reportsOf(model({ method }))).toMatchObject({ cost: expect.closeTo(cost, 8), highest: 30 });
  },
);

it.each(["sweeps", "all-at-once", "one-shot"])(
  "%s converges where it starts at the optimum",
  async (method) => {
    for (const time of [undefined, { end: 0.3, step: 0.1, integrator: "crank-nicolson" }]) {
      for (const integrand of ["(w - 1)^2 + q^2", "(w - 1)^2 + q^2 + 5"]) {
        const model = poisson({ cells: 7, bounds: {}, time, study: { method, cost: [running(integrand)] } });
        const { summary } = await solve(
          changed(model, { initial: 1, reaction: "q + 1 - w^3", boundary: "closed" }),
        );
        expect(summary.results.stop).toBe("tolerance");
        expect(summary.results.iterations).toBeLessThanOrEqual(2);
      }
    }
  },
);

it.each(["all-at-once", "one-shot"])("%s stops where the control and the adjoint are 0", async (method) => {
  const study = { method, cost: [running("(w - x)^2 + q^2")] };
  const model = changed(poisson({ bounds: {}, study }), { reaction: "q", boundary: { value: "x" } });
  expect((await reportsOf(model)).cost).toBeCloseTo(0, 14);
});

it.each([
  "grid",
  "fvm",
  "dg",
  "mixed",
  { type: "fem", stabilisation: "vms" },
  { type: "fem", stabilisation: "characteristics" },
])("the adjoint equations run under %j", async (discretisation) => {
  const costBy = async (gradient) => {
    const { cost } = await reportsOf({
      domain: line(16),
      species: {
        w: {
          diffusion: 0.1,
          velocity: [1],
          reaction: "q",
          boundary: { left: { value: 0 }, right: "outflow" },
        },
      },
      discretisation,
      time: {
        end: 0.5,
        step: 1 / 32,
        integrator: discretisation.stabilisation ? "implicit-euler" : "crank-nicolson",
      },
      study: {
        type: "control",
        gradient,
        controls: { q: { max: 1 } },
        cost: [running("q^2/4"), { type: "terminal", integrand: "(w - x)^2" }],
      },
      report: { cost: "cost" },
    });
    return cost;
  };
  expect((await costBy("continuous")) / (await costBy("discrete"))).toBeCloseTo(1, 1.7);
});

it.each(["fem", "mixed"])(
  "the adjoint equations take a cost of the gradient under %s",
  async (discretisation) => {
    const cost = [running("(diff(w, x) - x^2)^2 + q^2/100")];
    const model = (study) =>
      changed(poisson({ discretisation, bounds: {}, study: { cost, tolerance: 1e-9, ...study } }), {
        boundary: { left: { value: 0 } },
      });
    const reports = closeTo(await reportsOf(model({})), 4);
    expect(await reportsOf(model({ gradient: "continuous" }))).toEqual(reports);
    expect(await reportsOf(model({ method: "one-shot" }))).toMatchObject({
      cost: reports.cost,
      error: reports.error,
    });
  },
);

it("an integrator without an adjoint serves the adjoint equations", async () => {
  const heating = (integrator, gradient) => ({
    ...changed(poisson({ bounds: {}, study: { gradient, cost: [running("(w - 1)^2 + q^2/10")] } }), {
      diffusion: 0.1,
    }),
    discretisation: "grid",
    time: { end: 0.5, step: 0.05, integrator },
  });
  expect(await refusalOf(heating("etdrk4", "discrete"))).toMatch(/no adjoint.*gradient: continuous/);
  const { cost } = await reportsOf(heating("etdrk4", "continuous"));
  expect(cost / (await reportsOf(heating("crank-nicolson", "discrete"))).cost).toBeCloseTo(1, 2);
});

describe("the space of a control", () => {
  const errorOn = async (cells, space, more) =>
    (await reportsOf(poisson({ cells, bounds: { min: 0, max: 0.8, space }, ...more }))).error;

  it.each([
    ["cells", 1],
    ["pointwise", 2],
  ])("%s gives order %i", async (space, order) => {
    expect(Math.log2((await errorOn(32, space)) / (await errorOn(128, space))) / 2).toBeCloseTo(order, 0);
  });

  it.each([
    ["dg", undefined],
    ["dg", "cells"],
    [{ type: "dg", order: 2 }, undefined],
    ["mixed", undefined],
  ])("keeps its bounds under %j, as %s", async (discretisation, space) => {
    const on = (cells) => reportsOf(poisson({ cells, bounds: { min: 0, max: 0.8, space }, discretisation }));
    const [coarse, fine] = [await on(16), await on(64)];
    expect(fine.highest).toBeCloseTo(0.8, 12);
    expect(fine.error).toBeLessThan(coarse.error / (space ? 3.5 : 6));
  });
});

describe("a scheme without species on regions", () => {
  const model = (discretisation, study, reaction = "q - w") => ({
    domain: { type: "box", x: [0, 1], y: [0, 1], cells: [8, 8], regions: { half: "x > 0.5" } },
    species: { w: { diffusion: 1, reaction, boundary: { left: { influx: "g" } } } },
    discretisation,
    study: {
      type: "control",
      controls: { q: { region: "half", min: 0.4 }, g: { region: "left", max: 0.7 } },
      cost: [running("(w - 2*y)^2 + q^2/4"), running("g^2/4", "left")],
      ...study,
    },
    report: { cost: "cost", q: "integral(q)", g: "integral(g)", least: "minimum(q)", most: "maximum(g)" },
  });
  let reference;

  it.each([
    ["dg", {}],
    ["mixed", {}],
    ["grid", {}],
    ["fvm", { method: "all-at-once" }],
  ])("takes controls on them under %s", async (name, study) => {
    reference ??= await reportsOf(model("fem"));
    expect(await reportsOf(model(name, study))).toEqual(closeTo(reference, 1.7));
  });

  it.each([
    [model("grid", { gradient: "continuous" }), /needs the discrete gradient/],
    [model("grid", {}, "q + g - w"), /only in a boundary condition/],
    [model("dg", { cost: [running("w^2 + g^2")] }), /term of its own/],
  ])("refuses %#: $1", async (refused, message) => expect(await refusalOf(refused)).toMatch(message));
});

describe("an adaptive mesh", () => {
  const layered = (discretisation, adapt, study) => ({
    ...changed(
      poisson({ cells: 8, discretisation, study: { cost: [running("(w - 1)^2 + q^2")], ...study } }),
      { diffusion: 1e-3, reaction: "q - w" },
    ),
    adapt,
  });

  it.each([
    ["fem", {}],
    ["dg", { method: "all-at-once" }],
    ["fem", { method: "one-shot" }],
  ])("meets its tolerance for the state and the adjoint under %s, %j", async (discretisation, study) => {
    const { summary } = await solve(layered(discretisation, { tolerance: 0.02 }, study));
    const { estimate, estimates, cells } = summary.results;
    expect(summary).toMatchObject({ status: "ok", warnings: [] });
    expect(Math.hypot(estimates.w.total, estimates.adjoint_w.total)).toBeCloseTo(estimate, 12);
    expect(estimate).toBeLessThan(0.02);
    expect(cells).toBeGreaterThan(8);
    expect(summary.reports.cost).toBeCloseTo(
      (await reportsOf({ ...layered("fem"), domain: line(512) })).cost,
      2,
    );
  });

  it("gives the control a mesh of its own", async () => {
    const adapt = { tolerance: 1e6 };
    const model = {
      ...poisson({ cells: 16, discretisation: "mixed", bounds: { max: 0.8, space: "cells" } }),
      adapt,
    };
    model.study.cost = [running("(w - s)^2 + (q - s)^2")];
    const shared = await reportsOf(model);
    const { summary, final } = await solve({
      ...model,
      study: { ...model.study, controlMesh: { tolerance: 0.005 }, taylorTest: true },
    });
    expect(summary.error).toBeUndefined();
    expect(summary.reports.error).toBeLessThan(Math.min(0.005, shared.error / 4));
    expect(final.pieces.map(({ fields }) => fields[0].values.length)).toEqual([
      32,
      2 * summary.results.controlCells,
    ]);
  });
});

it.each([
  [poisson({ study: { solver: "minres" } }), /"solver" needs "method: all-at-once"/],
  [poisson({ study: { method: "one-shot", optimiser: "lbfgs" } }), /"optimiser" needs "method: sweeps"/],
  [poisson({ study: { gradient: "continuous", taylorTest: true } }), /needs "gradient: discrete"/],
  [poisson({ study: { controlMesh: { tolerance: 1 } } }), /needs "adapt"/],
  [poisson({ study: { method: "one-shot" }, bounds: { min: "x", max: 0.97 } }), /bounds of q cross at x = 1/],
  [poisson({ study: { method: "one-shot" }, bounds: { uniform: true } }), /cannot be uniform/],
  [poisson({ study: { method: "one-shot", cost: [running("w^2 + q^4")] } }), /only if the cost is quadratic/],
  [poisson({ study: { gradient: "continuous", cost: [running("w^2 + diff(q, x)^2")] } }), /gradient of q/],
  [
    poisson({ discretisation: "dg", study: { gradient: "continuous", cost: [running("diff(w, x)^2")] } }),
    /what "dg" lacks/,
  ],
  [
    changed(poisson({ study: { gradient: "continuous" } }), { boundary: { value: "q" } }),
    /acts on the boundary|boundary value/,
  ],
  [poisson({ study: { cost: [running("adjoint_w^2")] } }), /follows from the cost/],
  [changed(poisson(), { reaction: "q + adjoint_w" }), /adjoint_w/],
  [poisson({ time: { end: 1, step: 0.5 }, adapt: {} }), /only "method: one-shot" adapts/],
  [
    poisson({ time: { end: 1, step: 0.5 }, discretisation: "grid", study: { method: "one-shot" } }),
    /needs "discretisation: fem"/,
  ],
  [regulator("bdf2", 0.5, { method: "all-at-once" }), /between two time levels/],
])("refusal %#: $1", async (model, message) => expect(await refusalOf(model)).toMatch(message));
