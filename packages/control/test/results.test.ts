import { describe, expect, it } from "vitest";
import { memoryFolder, refusalOf, reportsOf, solve } from "../../../test/support/solve.js";
import { line, poisson, regulator, running } from "./problems.js";

it.each([{}, { method: "one-shot" }])("shows the adjoint and the active set, with %j", async (study) => {
  const report = { p: "at(adjoint_w, 0.5)" };
  const { final, summary } = await solve(poisson({ cells: 32, study, report }));
  const fields = Object.fromEntries(final.pieces[0].fields.map(({ name, values }) => [name, [...values]]));
  expect(summary.reports.p / 1e-3).toBeCloseTo(-1, 0);
  expect(fields.active_q).toEqual(fields.q.map((q) => Number(q >= 0.8) - Number(q <= 0)));
  expect(fields.active_q[16]).toBe(1);
});

it.each(["crank-nicolson", "bdf2", "sbdf2", "rk4"])(
  "reports see the adjoint at their own time under %s",
  async (integrator) => {
    const { series } = await solve({ ...regulator(integrator, 1 / 32), report: { p: "adjoint_u" } });
    expect(series.rows[1]).toEqual([0.5, expect.closeTo((2 * Math.sinh(0.5)) / Math.cosh(1), 2.5)]);
  },
);

describe("a plain run under the optimal control", () => {
  const heated = (discretisation, keys, more) => ({
    domain: { type: "box", x: [0, 1], y: [0, 1], cells: [4, 4], regions: { half: "x < 0.5" } },
    species: { w: { diffusion: 0.1, reaction: "q - w^2", boundary: { left: { value: 0 } } } },
    discretisation,
    time: { end: 0.5, step: 0.125, integrator: "crank-nicolson" },
    study: { type: "control", controls: { q: { max: 1, ...keys } }, cost: [running("(w - y)^2 + q^2/10")] },
    report: { mass: "integral(w)", corner: "at(w, 0.7, 0.9)" },
    ...more,
  });
  const fedBack = async (model, changes) => {
    const { summary, files } = await solve(model);
    const services = { files: { resolve: (path) => path, read: async (path) => files[path] } };
    return [
      summary.reports,
      { ...model, study: undefined, inputs: { q: { file: "optimal.controls" } }, ...changes },
      { services },
    ];
  };

  it.each([
    ["fem", {}],
    ["fem", { region: "half", space: "cells" }],
    ["grid", {}],
    ["dg", {}],
  ])("repeats the optimal run under %s, %j", async (discretisation, keys) => {
    const [{ mass, corner }, ...plain] = await fedBack(heated(discretisation, keys));
    expect(await reportsOf(...plain)).toEqual({
      mass: expect.closeTo(mass, 8),
      corner: expect.closeTo(corner, 8),
    });
  });

  it.each([
    [{ time: { end: 1, step: 0.125 } }, /run from t = 0 to 0.5/],
    [{ inputs: { q: { file: "optimal.controls", field: "r" } } }, /no control "r"/],
    [{ domain: line(4), report: {} }, /2 coordinates, but the domain has 1/],
  ])("refuses %j", async (changes, message) => {
    const [, ...plain] = await fedBack(heated("grid", {}), changes);
    expect(await refusalOf(...plain)).toMatch(message);
  });
});

describe("--resume", () => {
  const interrupted = (model, folder, label) => {
    const controller = new AbortController();
    const progress = { update: (_, shown) => shown.startsWith(label) && controller.abort(), finish() {} };
    return solve(model, { folder, signal: controller.signal, services: { progress } });
  };

  it.each([{}, { method: "all-at-once" }, { method: "one-shot" }])(
    "goes on with an interrupted search: %j",
    async (study) => {
      const [model, folder] = [poisson({ study, output: { formats: [] } }), memoryFolder()];
      const first = await interrupted(model, folder, "iteration 2");
      expect(first.summary).toMatchObject({
        status: "failed",
        results: { stop: "interrupted", iterations: 1 },
      });
      const { summary, tables } = await solve(model, { folder, resume: true });
      expect(summary.results.stop).toBe("tolerance");
      expect(tables[0].rows.slice(0, 2).map((row) => row[1])).toEqual(
        first.tables[0].rows.map((row) => expect.closeTo(row[1], 12)),
      );
      expect(summary.reports.error).toBeCloseTo((await reportsOf(model)).error, 5);
    },
  );

  it("finds the earlier meshes of an adaptive search solved", async () => {
    const [model, folder] = [
      poisson({ cells: 4, adapt: { relative: 0.2 }, output: { formats: [] } }),
      memoryFolder(),
    ];
    const { summary: first } = await solve(model, { folder });
    const { summary } = await solve(model, { folder, resume: true });
    expect(first.results.cells).toBeGreaterThan(4);
    expect(summary.results).toMatchObject({ cells: first.results.cells, evaluations: 1 });
    expect(summary.reports.cost).toBeCloseTo(first.reports.cost, 12);
  });

  it("takes more iterations, but refuses another model", async () => {
    const [folder, output] = [memoryFolder(), { formats: [] }];
    await solve(poisson({ study: { iterations: 2 }, output }), { folder });
    expect(await refusalOf(poisson({ cells: 8, output }), { folder, resume: true })).toMatch(
      /another model: domain.cells/,
    );
    const { summary } = await solve(poisson({ output }), { folder, resume: true });
    expect(summary.status).toBe("ok");
  });
});
