import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, solve } from "../../../test/support/solve.js";

describe("converge", () => {
  const poisson = {
    define: { exact: "sin(x + 2*y)" },
    species: { u: { diffusion: 1, reaction: "5*exact", boundary: { value: "exact" } } },
    report: { order: "order" },
  };
  const square = { type: "box", x: [0, 1], y: [0, 1], cells: 16 };

  it("leaves a species that is solved exactly out of the order", async () => {
    const species = { ...poisson.species, level: { reaction: "0.3 - level" } };
    const study = { type: "converge", levels: 3 };
    expect((await reportsOf({ ...poisson, species, domain: square, study })).order).toBeCloseTo(2, 0);
  });

  it.each([
    ["grid", square, 2],
    [{ type: "fem", order: 2 }, { ...square, cells: 6 }, 3],
    ["fem", { type: "disk", spacing: 0.3 }, 2],
  ])("finds the order of %j with and without the exact solution", async (discretisation, domain, order) => {
    for (const exact of [{ u: "exact" }, undefined]) {
      const { summary, tables } = await solve({
        ...poisson,
        domain,
        discretisation,
        study: { type: "converge", levels: 3, exact },
      });
      expect(Math.abs(summary.reports.order - order)).toBeLessThan(0.25);
      expect(tables[0].rows).toHaveLength(3);
    }
  });

  it("refines the time of a well-mixed model, and prints its table", async () => {
    const said = [];
    const model = {
      species: { u: { reaction: "-u^2", initial: 1 } },
      time: { end: 1, step: 0.05, integrator: "rk3" },
      study: "converge",
    };
    const { summary } = await solve(model, {
      services: { logger: { info: (text) => said.push(text), warn() {} } },
    });
    expect(summary.results.orders.u.at(-1)).toBeCloseTo(3, 1);
    expect(said.at(-1)).toMatch(/level +unknowns +step +error u +order u\n +0 +1 +0.05/);
    expect(await refusalOf({ ...model, time: { end: 1 } })).toMatch(/coarsest step as time.step/);
  });
});

describe("diagnostics", () => {
  const instant = { end: 1, step: 1 };

  it.each([
    ["grid", [], "0.5*cos(6*pi*x/2) + cos(3*pi*x/2)*cos(5*pi*y)", 3, 5, 2 / Math.hypot(1.5, 5)],
    ["fem", [], "4 + cos(3*pi*x/2)*cos(5*pi*y)", 3, 5, 2 / Math.hypot(1.5, 5)],
    ["grid", ["x"], "sin(4*pi*x + 0.8) + 0.9*cos(pi*y)", 4, 0, 0.5],
    ["grid", [], "2", 0, 0, Infinity],
  ])("find the strongest mode under %s (%#)", async (discretisation, periodic, initial, m, n, wavelength) => {
    const domain = { type: "box", x: [0, 2], y: [0, 1], cells: [30, 24], periodic };
    const report = { m: "mode(u, x)", n: "mode(u, y)", wavelength: "wavelength(u)" };
    expect(
      await reportsOf({
        domain,
        species: { u: { initial } },
        discretisation,
        time: instant,
        output: { every: 1 },
        report,
      }),
    ).toEqual({ m, n, wavelength: expect.closeTo(wavelength, 12) });
  });

  it("find a wavelength on any mesh", async () => {
    const model = {
      domain: { type: "disk", spacing: 0.03 },
      species: { u: { initial: "cos(2*pi*x/0.5)" } },
      time: instant,
      output: { every: 1 },
    };
    expect((await reportsOf({ ...model, report: { wavelength: "wavelength(u)" } })).wavelength).toBeCloseTo(
      0.5,
      1,
    );
  });

  it("find the increment and the time of its peak", async () => {
    const model = {
      species: { u: { reaction: "u*(1 - u)", initial: "1/(1 + exp(3))" } },
      time: { end: 5, step: 0.01, integrator: "rk4" },
    };
    const { peak, last } = await reportsOf({
      ...model,
      report: { peak: "peakTime(u)", last: "increment(u)" },
    });
    expect(Math.abs(peak - 3)).toBeLessThan(0.011);
    expect(last).toBeCloseTo(1 / (1 + Math.exp(-2)) - 1 / (1 + Math.exp(-1.99)), 9);
  });
});
