import { describe, expect, it } from "vitest";
import { memoryFolder, refusalOf, solve } from "../../../test/support/solve.js";

const line = { type: "box", x: [0, 1], cells: 8 };
const square = { ...line, y: [0, 1], cells: 4 };
const column = ({ tables: [{ columns, rows }] }, name) => rows.map((row) => row[columns.indexOf(name)]);

const spreading = (changes = {}) => ({
  domain: line,
  species: { u: { diffusion: 0.05, initial: "exp(-100*(x - 0.5)^2)" } },
  time: { end: 1 },
  adapt: { tolerance: 0.01, times: [0.02, 0.2] },
  report: { mass: "integral(u)", peak: "maximum(u)", fastest: "peakTime(u)" },
  output: { every: 0.1, formats: [] },
  ...changes,
});

describe("in time", () => {
  it.each(["fem", { type: "fem", order: 2 }, "dg", "mixed"])(
    "%j coarsens again, and keeps the mass",
    async (discretisation) => {
      const outcome = await solve(spreading({ discretisation }));
      const cells = column(outcome, "cells");
      expect(cells[2]).toBeLessThan(cells[0]);
      expect(Math.max(...column(outcome, "estimate_u"))).toBeLessThanOrEqual(0.01);
      const { rows } = outcome.series;
      expect(rows.map(([t]) => t)).toEqual(Array.from({ length: 11 }, (_, k) => k / 10));
      expect(rows[10][1]).toBeCloseTo(rows[0][1], 10);
      expect(outcome.summary.reports.fastest).toBeLessThan(0.02);
    },
  );

  it("keeps every kind of mass on a curved mesh", async () => {
    const { series, summary } = await solve({
      domain: { type: "disk", radius: 1, spacing: 0.5 },
      species: {
        u: { diffusion: 1 },
        m: { region: "boundary", diffusion: 1, initial: "1 + x" },
        pool: { uniform: true },
      },
      exchanges: [
        { from: "m", to: "u", rate: "m - u" },
        { from: "u", to: "pool", rate: "u" },
      ],
      time: { end: 1, step: 0.05 },
      adapt: { tolerance: 0.4, times: [0.1] },
      report: { mass: "integral(u) + integral(m) + integral(pool)" },
    });
    expect(summary.results.cells).toBeLessThan(summary.results.mostCells);
    expect(summary.reports.mass).toBeCloseTo(series.rows[0][1], 12);
  });

  it.each(["conservative", "nodal"])(
    "has nothing to refine in a linear solution with moving walls: %s",
    async (transfer) => {
      const { summary } = await solve({
        domain: square,
        species: {
          u: {
            diffusion: "1 + x",
            velocity: [1, 0],
            reaction: 2,
            initial: "x",
            boundary: { left: { value: "2*t" }, right: { influx: "1 - 2*t" } },
          },
        },
        time: { end: 1, step: 0.25 },
        adapt: { tolerance: 1e-6, times: 2, transfer, maxTrials: 2 },
        report: { error: "norm(u - x - 2*t)" },
      });
      expect(summary.results.trials).toBe(2);
      expect(summary.reports.error).toBeLessThan(1e-10);
    },
  );

  it.each([1, 3, 6])("resumes to the same bits after an interrupt at frame %i", async (stop) => {
    const controller = new AbortController();
    const writer = {
      name: "stop",
      description: "Interrupts",
      open: () => ({ frame: ({ index }) => index === stop && controller.abort() }),
    };
    const model = spreading({ output: { every: 0.02, formats: ["stop"] } });
    const options = { plugins: [{ name: "test", writers: [writer] }], folder: memoryFolder() };
    const broken = await solve(model, { ...options, signal: controller.signal });
    expect(broken.summary.error).toMatch(/Interrupted/);
    const resumed = await solve(model, { ...options, resume: true });
    const unbroken = await solve(model, { plugins: options.plugins });
    for (const part of ["series", "tables", "final"]) expect(resumed[part]).toEqual(unbroken[part]);
  });

  it.each([{ maxTrials: 2 }, { maxCells: 20 }])("reports the cap %j", async (cap) => {
    const { summary } = await solve(spreading({ adapt: { tolerance: 1e-4, times: 1, ...cap } }));
    expect(summary.warnings.join()).toContain(`stopped at adapt.${Object.keys(cap)[0]}`);
    expect(summary.results.mostCells).toBe(16);
  });

  it("warns of initial data that fall between the nodes", async () => {
    const { summary } = await solve(
      spreading({ species: { u: { diffusion: 1, initial: "abs(x - 0.56) < 0.03" } } }),
    );
    expect(summary.warnings.join()).toMatch(/misses much of the initial data of u/);
  });
});

describe("steady", () => {
  const layer = (discretisation, adapt) => ({
    domain: line,
    discretisation,
    define: { exact: "(exp(100*x) - 1)/(exp(100) - 1)" },
    species: { u: { diffusion: 0.01, velocity: [1], boundary: { value: "exact" } } },
    adapt,
    report: { error: "norm(u - exact)" },
  });

  it("finds the stability of the state on the adapted mesh", async () => {
    // The slowest mode is sin(πx).
    const species = { u: { diffusion: 1, reaction: "1 + 2*u", boundary: { value: 0 } } };
    const { summary } = await solve({ domain: line, species, study: "stability", adapt: { relative: 0.02 } });
    expect(summary.results.cells).toBeGreaterThan(30);
    expect(summary.results.growth).toBeCloseTo(2 - Math.PI ** 2, 1);
  });

  it.each([
    ["fem", { marking: "maximum" }],
    ["fem", { marking: "equidistribution" }],
    ["dg", { marking: "dorfler" }],
  ])("%s resolves a layer with few cells: %j", async (scheme, adapt) => {
    const { summary } = await solve(layer(scheme, { tolerance: 0.05, ...adapt }));
    expect(summary.reports.error).toBeLessThan(1e-3);
    expect(summary.results.cells).toBeLessThan(100);
  });

  it.each([1, 4])("estimates the energy error of a parabola exactly, with D = %d", async (D) => {
    const species = { u: { diffusion: D, reaction: 2 * D, boundary: { value: 0 } } };
    const outcome = await solve({ domain: line, species, adapt: { tolerance: 1 } });
    expect(column(outcome, "estimate_u")[0]).toBeCloseTo(Math.sqrt(D / 3) / 8, 12);
  });

  it("sees no jump at a periodic side, nor at an exchange that is in balance", async () => {
    const { summary } = await solve({
      domain: { ...square, periodic: ["x"], regions: { low: "y < 0.5", high: "y > 0.5" } },
      species: {
        a: { region: "low", diffusion: 1, boundary: { bottom: { value: 1 } } },
        b: { region: "high", diffusion: "if(y < 0.75, 1, 2)", boundary: { top: { value: 0 } } },
      },
      exchanges: [{ from: "a", to: "b", rate: "a - b" }],
      adapt: { tolerance: 1e-10, maxTrials: 1 },
    });
    expect(summary.warnings).toEqual([]);
  });

  it("takes an estimator from a plugin", async () => {
    const estimate = ({ domain }) => {
      const { cells } = domain.mesh();
      return [
        {
          species: "u",
          norm: 1,
          squares: new Float64Array(cells.length / 2).fill(Number(cells.length < 64)),
        },
      ];
    };
    const plugins = [
      {
        name: "test",
        estimators: [{ name: "mine", description: "Wants 32 cells", suits: ["fem"], estimate }],
      },
    ];
    expect((await solve(layer("fem", { estimator: "mine" }), { plugins })).summary.results.cells).toBe(32);
  });
});

it.each([
  [{ discretisation: "grid" }, /discretisation "grid".*Try "fem" or .*"dg"/],
  [{ adapt: { estimator: "robust" } }, /for dg, not for fem/],
  [{ adapt: { times: [0.5, 0.2] } }, /must ascend/],
  [{ adapt: { tolerance: 0 } }, /No mesh can meet/],
  [{ time: undefined }, /steady problem has no times/],
  [{ study: "converge" }, /works on one mesh/],
  [{ species: { u: {} } }, /At least one must diffuse/],
  [{ discretisation: "dg", adapt: { transfer: "nodal" } }, /have no nodes/],
])("refuses %j", async (changes, message) => {
  expect(await refusalOf(spreading(changes))).toMatch(message);
});

describe("a search for a mesh", () => {
  const level = (discretisation, more) => ({
    domain: { type: "box", x: [0, 1], y: [0, 1], cells: 4 },
    species: { u: { diffusion: 1, initial: 0.7, reaction: "1 - u" } },
    discretisation,
    time: { end: 0.1, step: 0.05 },
    adapt: { times: 2, maxCells: 500 },
    ...more,
  });

  it.each([{ type: "fem", order: 2 }, "dg", "fvm"])(
    "leaves a level species alone under %j",
    async (scheme) => {
      const { summary } = await solve(level(scheme));
      expect(summary).toMatchObject({ status: "ok", warnings: [], results: { mostCells: 32 } });
    },
  );

  it("can be interrupted between trials that are each too short for that", async () => {
    const steady = level("fem", { time: undefined, adapt: { maxCells: 500 } });
    const { summary } = await solve(steady, { signal: AbortSignal.abort() });
    expect(summary.error).toMatch(/Interrupted in the search for a mesh/);
  });
});
