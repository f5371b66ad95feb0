import { describe, expect, it } from "vitest";
import { memoryFolder, refusalOf, reportsOf, solve, withContext } from "../../../test/support/solve.js";
import { compareJacobians } from "../../testkit/src/laws/jacobian.js";
import { column, driftOf, line, twoPhases, valuesOf } from "./support.js";

const COEXISTING = [6, 0.25, 0.25];

describe("a moving interface", () => {
  it.each([
    ["left", [2, 2, 3], 0, { step: 0.07 }],
    ["right", [0.5, 0.5, 1 / 3], 1, { step: 0.07 }],
    ["left", [2, 2, 3], 0, { tolerance: 1e-2 }],
  ])("lets the %s phase vanish, with frames between the steps", async (side, ratios, end, steps) => {
    const model = twoPhases(ratios, 8, { end: 1, ...steps });
    const outcome = await solve({
      ...model,
      output: { every: 0.03 },
      report: { ...model.report, limit: "equilibriumInterface" },
    });
    expect(outcome.summary.warnings.join()).toContain(`The ${side} phase vanished at t = 0.`);
    expect(outcome.summary.reports).toMatchObject({ X: end, limit: end });
    expect(Math.max(driftOf(outcome), ...column(outcome, "excess"))).toBeLessThan(1e-12);
    expect(column(outcome, "H")).toEqual(column(outcome, "H").toSorted((p, q) => q - p));
  });

  it("gives the algebraic equilibrium as the steady state, on any interval", async () => {
    const model = twoPhases(COEXISTING, 7);
    const reports = await reportsOf({
      ...model,
      domain: line(7, { x: [2, 4], regions: { rest: "x > 2.85" } }),
      species: { a: { initial: 0.25 }, b: { initial: 0.25 }, c: { initial: 0.5 } },
      transport: { ...model.transport, position: 3 },
      report: {
        X: "interface",
        H: "entropy",
        solid: "at(a, 3.6)",
        gas: "integral(a, right)",
        rest: "integral(1, rest)",
        top: "maximum(a, rest)",
      },
    });
    const expected = {
      X: 2 + 49 / 30,
      H: -2 * 1.0914275648,
      solid: 3 / 23,
      gas: 18 / 23,
      rest: 8 / 7,
      top: 18 / 23,
    };
    for (const [name, value] of Object.entries(expected)) expect(reports[name], name).toBeCloseTo(value, 9);
  });

  it("has exact Jacobians, reactions included", async () => {
    const model = twoPhases(COEXISTING, 6, { end: 1 });
    Object.assign(model.species.a, { reaction: "-a*b*x" });
    Object.assign(model.species.c, { reaction: "a*b*x" });
    await expect(withContext(model, compareJacobians)).resolves.toBeUndefined();
  });

  it.each(["implicit-euler", "bdf2"])(
    "restarts to the bit with %s, and keeps the masses through remeshing",
    async (integrator) => {
      const until = (end) => ({
        ...twoPhases(COEXISTING, 16, { end, step: 0.02, integrator }),
        output: { every: 0.1 },
      });
      const [whole, folder] = [await solve(until(0.4)), memoryFolder()];
      await solve(until(0.2), { folder });
      const resumed = await solve(until(0.4), { folder, resume: true });
      expect(resumed.summary.stats.steps).toBe(10);
      expect(valuesOf(resumed)).toEqual(valuesOf(whole));
      expect(resumed.summary.reports).toEqual(whole.summary.reports);
      expect(driftOf(whole)).toBeLessThan(1e-12);
      expect(whole.final.pieces[0].interfaces).toEqual([whole.summary.reports.X]);
      expect(whole.final.pieces[0].mesh.edges[0]).toContain(whole.summary.reports.X);
    },
  );

  const opened = (time, boundaries) => {
    const model = twoPhases(COEXISTING, 6, time);
    Object.values(model.species).forEach((species, i) => Object.assign(species, { boundary: boundaries[i] }));
    return model;
  };

  it("exchanges matter at a wall by the values there", async () => {
    const model = opened({ end: 0.01, step: 0.01 }, [
      { left: { influx: "-a" } },
      "closed",
      { left: { influx: "a" } },
    ]);
    const outcome = await solve({ ...model, report: { ...model.report, wall: "at(a, 0)" } });
    const [before, after] = [0, -1].map((row) => column(outcome, "massA").at(row));
    expect(before - after).toBeCloseTo(0.01 * outcome.summary.reports.wall, 12);
  });

  it("takes the composition of a wall, also once the phase there has vanished", async () => {
    const held = [0.1, 0.2, 0.7].map((value) => ({ right: { value } }));
    const model = opened({ end: 60, tolerance: 0.1 }, held);
    await withContext(model, compareJacobians);
    const { X, massA, massC } = await reportsOf(model);
    expect(X).toBe(1);
    expect(Math.hypot(massA - 0.1, massC - 0.7)).toBeLessThan(1e-4);
  });

  const base = twoPhases(COEXISTING, 6, { end: 1 });
  it.each([
    [{ transport: { ...base.transport, position: 1.2 } }, /interface at 1.2 must lie inside/],
    [{ domain: line(4, { y: [0, 1] }) }, /one dimension only/],
    [
      { transport: { ...base.transport, left: { type: "size-exclusion", diffusivities: [] } } },
      /pair a, b is missing/,
    ],
    [{ species: { ...base.species, b: { ...base.species.b, diffusion: 1 } } }, /by their own laws alone/],
    [{ species: { ...base.species, b: { ...base.species.b, reaction: "b" } } }, /must add up to 0/],
    [opened({ end: 1 }, [{ influx: 1 }, "closed", "closed"]), /Influxes must add up to 0/],
    [opened({ end: 1 }, [{ value: 0.5 }, { value: 0.5 }, { value: 0.5 }]), /must add up to 1/],
    [opened(undefined, [{ value: 0.5 }, { value: 0.5 }, { value: 0 }]), /found by stepping/],
    [{ time: { end: 1, integrator: "etdrk4" } }, /cannot difference a nonlinear storage/],
  ])("refuses bad input (%#)", async (change, message) => {
    expect(await refusalOf({ ...base, ...change })).toMatch(message);
  });
});
