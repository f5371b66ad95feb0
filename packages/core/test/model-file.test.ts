import { describe, expect, it } from "vitest";
import { memoryFolder, reportsOf, solve, withContext } from "../../../test/support/solve.js";

const line = { type: "box", x: [0, 2], cells: 200 };
const instant = { end: 1e-9, step: 1e-9 };

describe("names", () => {
  it("a user's name hides a built-in one", async () => {
    const model = {
      parameters: { pi: 5 },
      species: { E: { reaction: "-E/pi", initial: 1 } },
      time: { end: 10, tolerance: 1e-8 },
      report: { E: "E" },
    };
    expect((await reportsOf(model)).E).toBeCloseTo(0.135335, 6);
  });

  it("parameters come in any order, and formulas stand wherever numbers do", async () => {
    const { summary } = await solve({
      parameters: { n: "2*α", α: 5 },
      define: { "hill(s, k)": "s^2/(k^2 + s^2)", "exp(s)": "s" },
      domain: { type: "box", x: [0, "α"], cells: ["n"] },
      species: { constructor: { initial: "hill(α, 5) + exp(1)" } },
      time: { end: "1/α", step: "1/n/α" },
      report: { total: "integral(constructor)", twice: "2*total", when: "t" },
      expect: { total: ["1.5*α", 1e-12], twice: [15, 1e-12], when: [0.2, 0] },
    });
    expect(summary).toMatchObject({ status: "ok", stats: { unknowns: 10, steps: 10 } });
  });

  it("a report hides a built-in name from the other reports", async () => {
    const report = { entropy: "u^2", mean: "mean(u)", both: "entropy + mean + mean(u)" };
    expect((await reportsOf({ species: { u: { reaction: "3 - u" } }, report })).both).toBe(15);
  });

  it("JSON is a model file too", async () => {
    expect(
      await reportsOf('{\n\t"species": {"u": {"reaction": "2 - u"}},\n\t"report": {"u": "u"}\n}'),
    ).toEqual({ u: 2 });
  });

  it("changing a parameter of a system changes what is derived from it", async () => {
    await withContext(
      { parameters: { a: 1, b: "2*a" }, species: { u: { reaction: "b" } } },
      async (context) => {
        const system = await context.discretise();
        const [u, rate] = [system.arena.vector(1), system.arena.vector(1)];
        system.setParameters({ a: 4 });
        system.terms[0].accumulate(0, u, 1, rate);
        expect(rate.values[0]).toBe(8);
        expect(() => system.setParameters({ b: 1 })).toThrow(/not a free parameter/);
      },
    );
  });
});

describe("kinetics", () => {
  const decay = {
    name: "decay",
    description: "First order",
    species: ["c"],
    parameters: { k: 1, twice: "2*k" },
    rates: { c: "-twice*c" },
  };
  const asFunction = {
    ...decay,
    name: "function",
    rates: (rates, [c], { twice }) => void (rates[0] = -twice * c),
  };
  const plugins = [{ name: "mine", kinetics: [decay, asFunction] }];
  const run = (kinetics, more) =>
    solve(
      {
        kinetics,
        species: { A: { initial: 1 } },
        time: { end: 1, tolerance: 1e-8 },
        report: { rate: "-ln(A)" },
        ...more,
      },
      { plugins },
    );

  it.each([
    ["a derived parameter follows", { type: "decay", k: 0.5, species: { c: "A" } }, 1],
    ["or can be set", { type: "decay", twice: 3, species: { c: "A" } }, 3],
    ["an option may be any formula", { type: "decay", k: "t", species: { c: "A" } }, 1],
    ["rates may be a function", { type: "function", k: 1.5, species: { c: "A" } }, 3],
    ["several are added", [1, 0.25].map((k) => ({ type: "decay", k, species: { c: "A" } })), 2.5],
  ])("%s", async (_, kinetics, rate) =>
    expect((await run(kinetics)).summary.reports.rate).toBeCloseTo(rate, 6),
  );

  it("the model can use a kinetics' parameters", async () => {
    const { summary } = await run(
      { type: "decay", k: 3, species: { c: "A" } },
      { report: { twice: "twice" } },
    );
    expect(summary.reports.twice).toBe(6);
  });

  it("a parameter of the model that the kinetics does not get is warned of", async () => {
    const { summary } = await run({ type: "decay", species: { c: "A" } }, { parameters: { k: 7 } });
    expect(summary.reports.rate).toBeCloseTo(2, 6);
    expect(summary.warnings).toEqual([expect.stringContaining("write k: k")]);
  });
});

describe.each(["grid", "fem"])("reports under %s", (discretisation) => {
  it("take each measure of a linear field", async () => {
    const report = {
      integral: "integral(u)",
      mean: "mean(u)",
      norm: "norm(u)^2",
      variance: "norm(u - mean(u))^2",
      at: "at(u, 0.123)",
      slope: "mean(diff(u^2, x)/u)",
      wall: "integral(u, right)",
      part: "integral(u, lower)",
      spread: "maximum(u) + minimum(u)",
    };
    const domain = { ...line, regions: { lower: "x < 1" } };
    const reports = await reportsOf({
      domain,
      species: { u: { initial: "1 + x" } },
      discretisation,
      time: instant,
      report,
    });
    const expected = {
      integral: 4,
      mean: 2,
      norm: 26 / 3,
      variance: 2 / 3,
      at: 1.123,
      slope: 2,
      wall: 3,
      part: 1.5,
      spread: 4,
    };
    for (const [name, value] of Object.entries(expected)) expect(reports[name], name).toBeCloseTo(value, 9);
  });

  it("random() is uniform, new at each use, and follows the seed", async () => {
    const species = { u: { initial: "random()" }, v: { initial: "random()" } };
    const report = {
      mean: "mean(u)",
      low: "minimum(u)",
      high: "maximum(u)",
      joint: "mean((u - 0.5)*(v - 0.5))",
    };
    const model = { domain: { ...line, cells: 4000 }, species, discretisation, time: instant, report };
    const reports = await reportsOf(model);
    expect(reports.mean).toBeCloseTo(0.5, 1);
    expect(reports.joint).toBeCloseTo(0, 2);
    expect(reports.low >= 0 && reports.low < 0.01 && reports.high > 0.99 && reports.high < 1).toBe(true);
    expect(await reportsOf(model)).toEqual(reports);
    expect(await reportsOf({ ...model, seed: 2 })).not.toEqual(reports);
  });
});

it("a missed expectation fails the run and says by how much", async () => {
  const { summary } = await solve({
    species: { u: { reaction: "2 - u" } },
    report: { u: "u" },
    expect: { u: [1, 0.5] },
  });
  expect(summary).toMatchObject({ status: "failed", error: "u is 2, but 1 ± 0.5 was expected." });
});

it("changes reach into slots and lists, and the model that is written runs again", async () => {
  const folder = memoryFolder();
  const model = {
    domain: { ...line, cells: [4] },
    species: { u: { initial: "x" } },
    discretisation: "fem",
    time: { end: 1, tolerance: 1e-3 },
    report: { "=m": "integral(u)" },
  };
  const set = { "discretisation.order": 2, "domain.cells[0]": 5, "time.tolerance": null, "time.step": 0.5 };
  const { summary } = await solve(model, { set, folder });
  expect(summary).toMatchObject({ warnings: [], stats: { unknowns: 11, steps: 2 } });
  expect((await solve(folder.text("model.yaml"))).summary.stats).toMatchObject({ unknowns: 11, steps: 2 });
  expect(folder.text("series.csv")).toMatch(/^t,'=m\n0,/);
  expect(JSON.parse(folder.text("summary.json"))).toEqual(summary);
});
