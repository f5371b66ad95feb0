import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, solve } from "../../../test/support/solve.js";
import { tableOf } from "../../../test/support/data-files.js";

const TIMES = [0.5, 1, 1.5, 2];

/** u = a + b·t, so the fit is a regression line. */
function line(data, { unknowns = { a: {}, b: {} }, term, terms = [], ...more } = {}) {
  return {
    parameters: { a: 1, b: 1, idle: 1 },
    species: { u: { reaction: "b", initial: "a" } },
    time: { end: 2, step: 0.5, integrator: "euler" },
    output: { every: 2 },
    study: {
      type: "fit",
      unknowns,
      cost: [{ type: "series", data, time: "t", observe: { u: "u" }, ...term }, ...terms],
      ...more,
    },
    report: { cost: "cost", b: "b" },
  };
}
const noisyLine = () =>
  tableOf(
    ["t", "u"],
    [
      [2, 7.1],
      [0.5, 2.4],
      [1.5, 5.3],
      [1, 4.2],
    ],
  );

it("a regression line has the textbook's values, errors and correlation", async () => {
  const { summary, tables, files, plots } = await solve(line(noisyLine()));
  expect(summary.results.parameters).toEqual({ a: expect.closeTo(0.95, 6), b: expect.closeTo(3.04, 6) });
  expect(summary.reports).toEqual({ cost: expect.closeTo(0.098, 9), b: expect.closeTo(3.04, 6) });
  expect(summary.results.standardErrors).toEqual({
    a: expect.closeTo(Math.sqrt(0.049 * 1.5), 6),
    b: expect.closeTo(Math.sqrt(0.049 / 1.25), 6),
  });
  expect(tables[0].rows[0][4]).toBeCloseTo(-1.25 / Math.sqrt(1.875), 6);
  expect(plots.map(({ name }) => name)).toEqual(["fit-u", "cost"]);
  expect((await reportsOf(files["fitted.yaml"])).b).toBe(summary.reports.b);
});

it("the saved model finds its data from any folder", async () => {
  const data = noisyLine();
  expect((await solve(line(relative(".", data)))).modelText).toContain(`data: ${data}\n`);
});

it("the standard errors of the lynx and hare fit are SciPy's", async () => {
  const file = new URL("../../../test/cases/fit.yaml", import.meta.url).pathname;
  const { results } = (
    await solve(readFileSync(file, "utf8"), { file, set: { "time.integrator": "dopri5" } })
  ).summary;
  // From least_squares on DOP853 at 1e-12, with the covariance s²(JᵀJ)⁻¹.
  const expected = [0.035088, 0.001638, 0.0731132, 0.0020929, 1.57695, 0.589116];
  Object.values(results.standardErrors).forEach((error, i) => expect(error / expected[i]).toBeCloseTo(1, 3));
});

it.each(["grid", "fem"])(
  "a diffusivity, a boundary value, an amplitude and a scale are recovered under %s",
  async (discretisation) => {
    const observe = { near: "at(u, 0.2)", far: "at(u, 0.8)", signal: "gain*integral(u)" };
    const model = (parameters, more) => ({
      parameters,
      domain: { type: "box", x: [0, 1], cells: 20 },
      species: { u: { diffusion: "D", initial: "A*sin(pi*x)", boundary: { left: { value: "g" } } } },
      discretisation,
      time: { end: 1, step: 0.05, integrator: "sbdf2" },
      output: { every: 0.25 },
      ...more,
    });
    const truth = { D: 0.07, g: 2, A: 0.6, gain: 30 };
    const { series } = await solve(model(truth, { report: observe }));
    const cost = [{ type: "series", data: tableOf(series.columns, series.rows), time: "t", observe }];
    const unknowns = { D: { scale: "log" }, g: null, A: { min: 0 }, gain: {} };
    const { summary } = await solve(
      model({ D: 1, g: 1, A: 1, gain: 1 }, { study: { type: "fit", unknowns, cost } }),
    );
    expect(summary.status).toBe("ok");
    for (const [name, value] of Object.entries(truth))
      expect(summary.results.parameters[name] / value).toBeCloseTo(1, 6);
  },
);

it("a steady model is fitted through a parameter of its kinetics", async () => {
  const cost = [{ type: "series", data: tableOf(["u"], [[1.3], [1.5]]), observe: { u: "u" } }];
  const model = {
    kinetics: { type: "schnakenberg", b: 0.9, gamma: 1 },
    species: { u: { initial: 1 }, v: { initial: 1 } },
  };
  expect(
    (await reportsOf({ ...model, study: { type: "fit", unknowns: { a: {} }, cost }, report: { a: "a" } })).a,
  ).toBeCloseTo(0.5, 6);
});

it("weights, deviations, gaps and a penalty enter as stated", async () => {
  const data = tableOf(
    ["t", "u", "sd"],
    [
      [1, 2, 1],
      [1, 5, 0.5],
      [2, "NA", "NA"],
    ],
  );
  const fitB = async (more) => (await reportsOf(line(data, { unknowns: { b: {} }, ...more }))).b;
  expect(await fitB({ term: { weights: { u: { deviation: "sd" } } } })).toBeCloseTo((1 + 4 * 4) / 5, 5);
  expect(
    await fitB({ term: { weights: { u: 2 } }, terms: [{ type: "tikhonov", weight: 6, towards: { b: 1 } }] }),
  ).toBeCloseTo((2 + 8 + 6) / 10, 5);
});

it("a trial that blows up is a rejected step", async () => {
  const data = tableOf(
    ["t", "u"],
    TIMES.map((t) => [t, 1 / (1 - 0.45 * t)]),
  );
  const model = {
    ...line(data, { unknowns: { b: {} } }),
    parameters: { b: 0.01 },
    species: { u: { reaction: "b*u^2", initial: 1 } },
    time: { end: 2, tolerance: 1e-8, integrator: "dopri5" },
  };
  expect((await reportsOf(model)).b).toBeCloseTo(0.45, 5);
});

it("several starts find the minimum that one misses", async () => {
  const data = tableOf(
    ["t", "u"],
    Array.from({ length: 20 }, (_, i) => [i / 10, Math.cos(0.7 * i)]),
  );
  const fit = (starts) =>
    reportsOf(
      line(data, { unknowns: { b: { min: 0, max: 12 } }, term: { observe: { u: "cos(b*t)" } }, starts }),
    );
  expect((await fit(1)).cost).toBeGreaterThan(1);
  expect((await fit(12)).b).toBeCloseTo(7, 6);
});

describe("it says what it cannot know", () => {
  it.each([
    [{ unknowns: { b: {}, idle: {} }, term: { observe: { u: "idle*b*t" } } }, /cannot tell b from idle/],
    [{ unknowns: { b: {}, idle: {} } }, /do not determine idle/],
    [{ unknowns: { a: {}, b: { max: 2 } } }, /b ends on a bound/],
  ])("%j", async (more, warning) => {
    expect((await solve(line(noisyLine(), more))).summary).toMatchObject({
      status: "ok",
      warnings: [expect.stringMatching(warning)],
    });
  });

  it("a search that stops short fails, and keeps its best", async () => {
    const { summary } = await solve(line(noisyLine(), { iterations: 1 }));
    expect(summary).toMatchObject({ status: "failed", error: expect.stringContaining("not converged") });
    expect(summary.reports.cost).toBeLessThan(1);
  });

  it.each([
    [{ unknowns: { bb: {} } }, /study.unknowns.bb: .*Did you mean "b"/],
    [{ unknowns: { b: { min: 2 } } }, /outside its bounds/],
    [{ unknowns: { b: { min: 2, max: 0 } } }, /bounds cross/],
    [{ term: { observe: { u: "uu" } } }, /study.cost.0.observe.u: Unknown name "uu"/],
    [{ term: { observe: { uu: "u" } } }, /data.csv:1: There is no column "uu". Did you mean "u"/],
  ])("refuses %j", async (more, message) =>
    expect(await refusalOf(line(noisyLine(), more))).toMatch(message),
  );

  it("refuses a column without values", async () => {
    expect(await refusalOf(line(tableOf(["t", "u"], [[1, ""]])))).toMatch(/"u" has no values/);
  });

  it("refuses data beyond the run", async () => {
    expect(
      await refusalOf(
        line(
          tableOf(
            ["t", "u"],
            [
              [1, 1],
              [3, 1],
            ],
          ),
        ),
      ),
    ).toMatch(/data.csv:3: The time 3 lies outside the run/);
  });
});
