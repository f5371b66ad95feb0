// The examples of Seymen (2013). Figures that are not marked as published come from an independent implementation.
import { describe, expect, it } from "vitest";
import { DiscreteConditions } from "../packages/control/src/all-at-once/discrete-conditions.js";
import { stepEquations } from "../packages/control/src/all-at-once/newton-step.js";
import { plantOf } from "../packages/control/src/control/plant.js";
import { Stage } from "../packages/control/src/control/stage.js";
import { gradientError } from "../packages/control/test/gradient-law.js";
import { automaticSolver, copy, minres, scale } from "../packages/linalg/src/index.js";
import { explore, meanInTime, normInTime, run } from "./control/support.js";
import { columnOf, expectAtLeast, expectAtMost, expectWithin } from "./support.js";

const errorsOf = ({ series }) =>
  Object.fromEntries(
    ["state", "adjoint", "control"].map((name) => [name, normInTime(columnOf(series, `${name}_error`))]),
  );

describe("one shot on a space-time mesh", () => {
  it.each([
    [32, 0.0448],
    [64, 0.0434],
  ])("3.1.1 has the published cost on %i cells", async (n, optimum) => {
    expectWithin(`3.1.1, n = ${n}`, (await run("seymen-3.1.1", { n })).reports, { optimum }, 0.02);
    const plain = await run("seymen-3.1.1", { n, "discretisation.tau": 0 });
    expectAtLeast(`3.1.1 without SUPG, n = ${n}`, plain.reports.optimum, 0.06);
  });

  it("an adaptive mesh comes closer to the limit of 3.1.1 than a uniform one of more cells", async () => {
    const discretisation = { type: "fem", stabilisation: "supg" };
    const adaptive = await run("seymen-3.1.1", {
      n: 8,
      discretisation,
      adapt: { tolerance: 1e-3, maxCells: 8192, refinement: "longest" },
    });
    const uniform = await run("seymen-3.1.1", { n: 64, discretisation });
    const [missed, limit] = [adaptive, uniform].map(({ reports }) => Math.abs(reports.optimum - 0.042258));
    expectAtMost(`error of the cost on ${adaptive.results.cells} cells`, missed, limit / 2);
  });

  it("3.1.2 takes few active-set steps on every mesh", async () => {
    for (const n of [8, 16, 32, 64]) {
      const { reports, results } = await run("seymen-3.1.2", { n });
      expectAtMost(`3.1.2, steps for n = ${n}`, results.iterations, 7);
      if (n === 64) expectWithin("3.1.2", reports, { optimum: 0.0245 }, 0.03);
    }
  });

  it("a smoothed projection gives 3.1.2 the same cost", async () => {
    const { reports } = await run("seymen-3.1.2", { "study.smoothing": 0.01 });
    expectWithin("3.1.2, smoothed", reports, (await run("seymen-3.1.2")).reports, 1e-4);
  });

  it.each([
    ["3.2.1", 0.00458],
    ["3.2.2", 0.0684],
  ])("Robin control, %s", async (name, optimum) => {
    expectWithin(name, (await run(`seymen-${name}`)).reports, { optimum }, 0.03);
  });
});

describe("sweeps", () => {
  it.each([
    ["3.1.1", 0.042258],
    ["3.1.2", 0.0238],
    ["3.2.1", 0.00476],
    ["3.2.2", 0.0685],
  ])("%s comes within 3 per cent of its limit without diffusion", async (name, optimum) => {
    const discretisation = { type: "fem", stabilisation: "supg" };
    const changes = { n: 256, discretisation, "study.method": "sweeps", "time.integrator": "crank-nicolson" };
    expectWithin(name, (await run(`seymen-${name}`, changes)).reports, { optimum }, 0.03);
  });

  it.each([
    [8, 0.3103],
    [16, 0.3005],
    [32, 0.2958],
  ])("3.1.3 has the published cost on mesh %i", async (n, cost) => {
    const { series } = await run("seymen-3.1.3", { n });
    expectWithin(`3.1.3, n = ${n}`, { cost: meanInTime(columnOf(series, "running")) }, { cost }, 0.01);
  });

  it("4.1.1, optimised and then discretised, has the published errors and second order", async () => {
    const coarse = errorsOf(await run("seymen-4.1.1"));
    const fine = errorsOf(await run("seymen-4.1.1", { n: 64, steps: 23 }));
    expectWithin("4.1.1", coarse, { state: 2.98e-3, adjoint: 1.39e-3, control: 9.2e-4 }, 0.1);
    for (const name of Object.keys(fine))
      expectAtLeast(`order of the ${name}`, Math.log2(coarse[name] / fine[name]), 1.9);
  });

  it("4.1.1, discretised and then optimised, has an adjoint of first order", async () => {
    // The reference lumps the mass of the control, which on these triangles adds exactly this to q².
    const lumping = "(diff(q, x)^2 + diff(q, y)^2 + (diff(q, x) + diff(q, y))^2)/(12*n^2)";
    const changes = {
      "study.gradient": "discrete",
      "study.cost": [{ type: "running", integrand: `(w - target)^2/2 + (q^2 + ${lumping})/2` }],
    };
    const coarse = errorsOf(await run("seymen-4.1.1", changes));
    const fine = errorsOf(await run("seymen-4.1.1", { ...changes, n: 64, steps: 23 }));
    expectWithin("4.1.1, n = 32", coarse, { state: 3.04e-3, adjoint: 1.39e-2, control: 9.57e-3 }, 0.1);
    expectWithin("4.1.1, n = 64", fine, { adjoint: 6.91e-3 }, 0.1);
  });

  it("4.1.3 has the errors of the reference, within its bounds", async () => {
    const outcome = await run("seymen-4.1.3");
    expectWithin("4.1.3", errorsOf(outcome), { state: 2.67e-2, adjoint: 7.43e-3, control: 4.64e-3 }, 0.15);
    expect(Math.min(...columnOf(outcome.series, "lowest"))).toBe(0);
    expect(Math.max(...columnOf(outcome.series, "highest"))).toBe(0.5);
  });

  it("4.2.1 has one optimum by sweeps and all at once", async () => {
    const { reports } = await run("seymen-4.2.1", { "study.method": "all-at-once" });
    expectWithin("4.2.1", reports, (await run("seymen-4.2.1")).reports, 1e-6);
  });
});

describe("the discrete problem of 4.1.1", () => {
  it.each(["crank-nicolson", "implicit-euler", "semi-implicit"])(
    "under %s has an exact gradient, and one optimum",
    async (integrator) => {
      const changes = { n: 16, steps: 32, eps: 0.01, "time.integrator": integrator };
      const discrete = {
        ...changes,
        "study.gradient": "discrete",
        "study.tolerance": 1e-9,
        "report.optimum": "cost",
      };
      expectAtMost(
        "gradient against differences",
        await explore("seymen-4.1.1", discrete, gradientError),
        1e-7,
      );
      const swept = await run("seymen-4.1.1", discrete);
      const together = await run("seymen-4.1.1", {
        ...discrete,
        "study.gradient": null,
        "study.method": "all-at-once",
      });
      expectWithin(
        "all at once",
        { ...errorsOf(together), ...together.results },
        { ...errorsOf(swept), cost: swept.results.cost },
        1e-5,
      );
    },
  );

  const unbounded = (n, weight) => ({
    n,
    steps: n,
    "time.integrator": "implicit-euler",
    "study.gradient": null,
    "study.method": "all-at-once",
    "study.controls": { q: {} },
    "study.cost": [{ type: "running", integrand: `(w - 1)^2/2 + ${weight}*q^2/2` }],
  });

  it.each([8, 16, 32])("MINRES needs few iterations on mesh %i, whatever the weight", async (n) => {
    for (const weight of [1, 1e-2, 1e-4, 1e-6]) {
      const { results } = await run("seymen-4.1.1", unbounded(n, weight));
      expectAtMost(`MINRES, n = ${n}, weight ${weight}`, results.linearIterations[0], 20);
    }
  });

  it("MINRES needs three iterations with the exact Schur complement", () =>
    explore("seymen-4.1.1", unbounded(8, 1e-2), async (context) => {
      const plant = await plantOf(new Stage(context, context.problem.study.options));
      const conditions = new DiscreteConditions(plant);
      const { primal, states } = conditions;
      const { arena } = plant.controlled.whole;
      const zero = new Float64Array(primal + states);
      const equations = stepEquations(
        conditions,
        conditions.linearise(zero, false),
        conditions.evaluate(zero).residual,
        new Map(),
      );
      const [whole, hessian] = [
        equations.matrix.matrix(arena, zero.length),
        equations.cost.matrix(arena, primal),
      ];
      const [byWhole, byHessian] = [whole, hessian].map((matrix) => {
        const factors = automaticSolver.analyse(arena, matrix.pattern);
        factors.factorise(matrix);
        return factors;
      });
      // The whole system, solved with (0, r) on the right, has −S⁻¹r as its multipliers.
      const precondition = (r, out) => {
        copy(r, out);
        out.values.fill(0, 0, primal);
        byWhole.solve(out, out);
        scale(-1, out);
        byHessian.solve(r.part(0, primal), out.part(0, primal));
      };
      const product = (x, out) => (out.values.fill(0), whole.multiplyAdd(1, x, out));
      const [b, x] = [arena.vectorOf(equations.right), arena.vector(zero.length)];
      expect(minres(arena, zero.length, { tolerance: 1e-6 }).solve(product, b, x, precondition)).toBe(3);
    }));
});
