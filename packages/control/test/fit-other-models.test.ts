import { expect, it } from "vitest";
import { fileWith, tableOf } from "../../../test/support/data-files.js";
import { refusalOf, reportsOf, solve } from "../../../test/support/solve.js";

const sweepOf = async (model, over) =>
  (await solve({ ...model, study: { type: "sweep", over } })).tables[0].rows;

it("a two-phase model is swept", async () => {
  const model = (kappa) => ({
    parameters: { kappa },
    domain: { type: "box", x: [0, 1], cells: 12 },
    species: { a: { initial: 0.5 }, b: { initial: 0.5 } },
    transport: {
      type: "two-phase",
      position: 0.51,
      left: { type: "size-exclusion", diffusivities: [["a", "b", 0.2]] },
      right: { type: "stefan-maxwell", frictions: [["a", "b", 0.2]], potentials: { a: "kappa", b: -0.5 } },
    },
    time: { end: 0.02, step: 0.005 },
    report: { X: "interface" },
  });
  const [low, high] = await sweepOf(model(0), { kappa: [0.2, 1] });
  expect(high[1]).toBe((await reportsOf(model(1))).X);
  expect(Math.abs(high[1] - low[1])).toBeGreaterThan(1e-3);
});

it("a saved reduced model is swept and fitted, between the values that it was trained on", async () => {
  const model = (parameters, more) => ({
    parameters,
    domain: { type: "box", x: [0, 1], cells: 40 },
    species: { u: { diffusion: "D", reaction: "k*u*(1 - u)", initial: "0.4 + 0.3*cos(pi*x)" } },
    time: { end: 1, step: 0.05, integrator: "sbdf2" },
    output: { every: 0.25 },
    report: { near: "at(u, 0.1)", total: "integral(u)" },
    ...more,
  });
  const [guess, truth] = [
    { D: 0.1, k: 1 },
    { D: 0.07, k: 1.6 },
  ];
  const study = { type: "reduce", reducer: { type: "pod", rank: 6 }, train: { D: [0.05, 0.1], k: [1, 2] } };
  const { files } = await solve(model(guess, { study }));
  const discretisation = { type: "reduced", path: fileWith("reduced.bin", files["reduced.bin"]) };
  const { series, summary } = await solve(model(truth));

  const rows = await sweepOf(model(guess, { discretisation }), { D: [0.07], k: [1.2, 1.6] });
  expect(rows[1][2]).toBeCloseTo(summary.reports.near, 5);
  const cost = [
    { type: "series", data: tableOf(series.columns, series.rows), time: "t", observe: model().report },
  ];
  const fit = await solve(
    model(guess, { discretisation, study: { type: "fit", unknowns: { D: {}, k: {} }, cost } }),
  );
  expect(fit.summary.results.parameters).toEqual({ D: expect.closeTo(0.07, 5), k: expect.closeTo(1.6, 4) });
});

const fitOf = (model, unknowns, rows) => {
  const data = tableOf(["t", "seen"], rows);
  const cost = [{ type: "series", data, time: "t", observe: { seen: "c" } }];
  return solve({ ...model, study: { type: "fit", unknowns, cost }, report: { found: "dose" } });
};
const dosed = (time) => ({
  parameters: { dose: 3 },
  species: { c: { reaction: "20*(t > dose and t < dose + 0.05) - 0.2*c" } },
  time,
});
const afterDoseAt = (dose) =>
  [6, 8, 10].map((t) => [t, 100 * Math.expm1(0.01) * Math.exp(-0.2 * (t - dose))]);

it("the time of a short dose is fitted, since the steps follow it in each trial", async () => {
  const { summary } = await fitOf(
    dosed({ end: 10, tolerance: 1e-7 }),
    { dose: { min: 0, max: 5 } },
    afterDoseAt(1.234),
  );
  expect([summary.status, summary.warnings]).toEqual(["ok", []]);
  expect(summary.reports.found).toBeCloseTo(1.234, 3);
});

it("an unknown that acts in jumps is not called undetermined", async () => {
  const model = { ...dosed({ end: 10, step: 0.025, integrator: "euler" }), parameters: { dose: 3.01 } };
  const { summary } = await fitOf(model, { dose: { min: 0, max: 5 } }, afterDoseAt(1.234));
  expect(summary.warnings.join()).not.toContain("do not determine");
  expect(summary.reports.found).toBeCloseTo(1.234, 1);
});

it.each([
  ["a coordinate of at", {}, "at(u, k)"],
  [
    '"discretisation.tau"',
    { discretisation: { type: "fem", stabilisation: "supg", tau: "k" } },
    "integral(u)",
  ],
])("refuses an unknown that is built into %s", async (place, more, observed) => {
  const data = fileWith("data.csv", "t,m\n0.1,1\n0.2,1.1\n");
  const refusal = await refusalOf({
    parameters: { k: 0.3 },
    domain: { type: "box", x: [0, 1], cells: 8 },
    species: { u: { diffusion: "k", velocity: [1], initial: "x" } },
    time: { end: 0.2, step: 0.05 },
    study: {
      type: "fit",
      unknowns: { k: {} },
      cost: [{ type: "series", data, time: "t", observe: { m: observed } }],
    },
    ...more,
  });
  expect(refusal).toContain(`"k" is built into ${place}`);
});

it("reports at a point that the fit has found", async () => {
  const observe = { centre: "integral(x*u)/integral(u)" };
  const reports = await reportsOf({
    parameters: { x0: 0.4 },
    domain: { type: "box", x: [0, 1], cells: 200 },
    species: { u: { initial: "exp(-200*(x - x0)^2)" } },
    time: { end: 1 },
    study: {
      type: "fit",
      unknowns: { x0: {} },
      cost: [{ type: "series", data: tableOf(["t", "centre"], [[1, 0.6]]), time: "t", observe }],
    },
    report: { peak: "at(u, x0)" },
  });
  expect(reports.peak).toBeCloseTo(1, 2);
});
