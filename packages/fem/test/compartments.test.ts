import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, solve } from "../../../test/support/solve.js";

const square = { type: "box", x: [0, 1], y: [0, 1], cells: 6 };
const halves = { ...square, regions: { west: "x < 0.5", east: "x > 0.5" } };

describe("exchanges", () => {
  it.each([1, 2])("enter the supg residual as the same reactions do, at order %i", async (order) => {
    const inflow = (value) => ({ diffusion: 1e-3, velocity: [1, 0.5], boundary: { left: { value } } });
    const model = {
      domain: square,
      discretisation: { type: "fem", order, stabilisation: "supg" },
      report: { u: "at(u, 0.5, 0.5)", v: "at(v, 0.5, 0.5)" },
    };
    const exchanged = await reportsOf({
      ...model,
      species: { u: inflow(1), v: inflow(0) },
      exchanges: [{ from: "u", to: "v", rate: "3*u - v" }],
    });
    const reacted = await reportsOf({
      ...model,
      species: { u: { ...inflow(1), reaction: "v - 3*u" }, v: { ...inflow(0), reaction: "3*u - v" } },
    });
    expect(exchanged.u).toBeCloseTo(reacted.u, 9);
    expect(exchanged.v).toBeCloseTo(reacted.v, 9);
  });

  it("over part of a flow leave supg exact at the nodes", async () => {
    const reports = await reportsOf({
      domain: { type: "box", x: [0, 1], cells: 8, regions: { bed: "x > 0.25 && x < 0.75" } },
      discretisation: { type: "fem", stabilisation: "supg" },
      species: {
        u: { diffusion: 1e-9, velocity: [1], boundary: { left: { value: 0 }, right: { value: 0.5 } } },
        store: { region: "bed", reaction: "2 - store" },
      },
      exchanges: [{ from: "store", to: "u", rate: "store" }],
      report: { before: "at(u, 0.25)", within: "at(u, 0.5)" },
    });
    expect(reports.before).toBeCloseTo(0, 7);
    expect(reports.within).toBeCloseTo(0.25, 7);
  });

  it.each([
    [{ type: "box", x: [0, 1], cells: 8 }, 1, 2],
    [square, 1, 4],
    [{ ...square, z: [0, 1], cells: 2 }, 1, 6],
  ])("settle where a nonlinear rate vanishes, in %j", async (domain, volume, area) => {
    const reports = await reportsOf({
      domain,
      species: { u: { diffusion: 1, initial: 1 }, m: { region: "boundary", diffusion: 1 } },
      exchanges: [{ from: "u", to: "m", rate: "u^2 - m" }],
      report: { u: "mean(u)", mass: "integral(u) + integral(m)" },
    });
    expect(reports.mass).toBeCloseTo(volume, 9);
    expect(reports.u).toBeCloseTo((Math.sqrt(1 + 4 * area) - 1) / (2 * area), 7);
  });

  it.each([{}, { order: 2 }, { mass: "lumped" }])(
    "carry the flux of a series of resistances, %j",
    async (options) => {
      const reports = await reportsOf({
        domain: halves,
        discretisation: { type: "fem", ...options },
        species: {
          a: { region: "west", diffusion: 1, boundary: { left: { value: 1 } } },
          b: { region: "east", diffusion: 0.5, boundary: { right: { value: 0 } } },
        },
        exchanges: [{ from: "a", to: "b", rate: "2*(a - b)" }],
        report: { jump: "at(a, 0.5, 0.3) - at(b, 0.5, 0.3)" },
      });
      expect(reports.jump).toBeCloseTo(0.25, 10);
    },
  );

  it("act only in their region, and a point has measure 1", async () => {
    const reports = await reportsOf({
      domain: { type: "box", x: [0, 3], cells: 6 },
      species: { u: { diffusion: 1 }, store: { region: "boundary", initial: 5 } },
      exchanges: [{ from: "store", to: "u", rate: 2, region: "left" }],
      time: { end: 1 },
      report: { gained: "integral(u)", near: "at(store, 0)", far: "at(store, 3)" },
    });
    expect(Object.values(reports)).toEqual([2, 3, 5].map((value) => expect.closeTo(value, 9)));
  });
});

describe("uniform species", () => {
  it.each(["none", "supg", "vms", "characteristics"])(
    "couple both ways, with a flow and %s",
    async (stabilisation) => {
      const reports = await reportsOf({
        domain: square,
        discretisation: { type: "fem", stabilisation },
        species: {
          pool: { uniform: true, initial: "2*x", reaction: "u - pool" },
          u: { diffusion: 1, velocity: [1, 0], reaction: "pool - u", boundary: "outflow" },
        },
        time: { end: 0.1, step: 0.01, integrator: "implicit-euler" },
        report: { pool: "pool", u: "mean(u)" },
      });
      expect(reports.pool).toBeCloseTo((1 + 1.02 ** -10) / 2, 6);
      expect(reports.pool + reports.u).toBeCloseTo(1, 6);
    },
  );

  it("spread what they exchange over their region, and can be used anywhere", async () => {
    const reports = await reportsOf({
      domain: halves,
      species: {
        pool: { region: "west", uniform: true, initial: 1 },
        m: { region: "left" },
        w: { region: "east", reaction: "pool" },
      },
      exchanges: [{ from: "pool", to: "m", rate: "pool" }],
      time: { end: 1, tolerance: 1e-8 },
      report: { pool: "pool", m: "integral(m)", w: "mean(w)" },
    });
    const left = Math.exp(-2);
    const expected = [left, (1 - left) / 2, (1 - left) / 2];
    expect(Object.values(reports)).toEqual(expected.map((value) => expect.closeTo(value, 6)));
  });
});

describe("a linear network", () => {
  const cycle = (back) => ({
    domain: square,
    species: {
      a: { diffusion: 1, initial: "1 + x", reaction: "b - 2*a" },
      b: { diffusion: 1, reaction: "2*a - b" },
      m: { region: "boundary", diffusion: 1 },
    },
    exchanges: [
      { from: "a", to: "m", rate: "3*a - m" },
      { from: "b", to: "m", rate: `3*b - ${back}*m` },
    ],
    time: { end: 4, tolerance: 1e-9 },
    report: { level: "equilibrium(m)", E: "entropy", D: "dissipation", rate: "decayRate" },
  });

  it("has an equilibrium, and an entropy that in the end decays at the stated rate", async () => {
    const { level, E, D, rate } = await reportsOf(cycle(2));
    expect(level).toBeCloseTo((3 * 1.5) / (1 + 2 + 3 * 4), 12);
    expect(D / E / rate).toBeCloseTo(1, 3);
  });

  it("says when detailed balance fails, and still runs", async () => {
    const { summary } = await solve({ ...cycle(1), time: { end: 0.1 } });
    expect(summary.status).toBe("ok");
    expect(summary.warnings[0]).toMatch(/Detailed balance fails: round the cycle through/);
    expect(summary.reports.E).toBeNaN();
  });

  it("is told from a nonlinear one", async () => {
    expect(await refusalOf({ ...cycle("m"), report: { D: "dissipation" } })).toMatch(
      /rate from b to m is not/,
    );
  });
});

describe("bad input", () => {
  const regions = { low: "x < 0.5 and y < 0.5", high: "x > 0.5 and y > 0.5" };
  const apart = {
    domain: { ...square, regions },
    species: { a: { region: "low" }, b: { region: "high" }, c: {} },
  };
  const exchanging = (exchange) => ({ ...apart, exchanges: [{ from: "a", to: "c", rate: 1, ...exchange }] });

  it.each([
    [exchanging({ to: "b" }), /a \(on "low"\) and b \(on "high"\) do not meet/],
    [exchanging({ to: "a" }), /a cannot exchange with itself/],
    [exchanging({ region: "top" }), /a \(on "low"\) does not live on all of "top"/],
    [exchanging({ rate: "b" }), /b \(on "high"\) outside its region.*a and c meet/],
    [
      { ...apart, species: { a: { region: "low" }, c: { reaction: "a" } } },
      /a \(on "low"\) outside.*c \(on the whole/,
    ],
    [{ ...apart, domain: { ...square, regions: { ...regions, low: "x < -1" } } }, /"low"/],
    [
      {
        domain: { ...halves, periodic: ["x"] },
        species: { a: { region: "west" }, c: { region: "east" } },
        exchanges: [{ from: "a", to: "c", rate: "a" }],
      },
      /periodic side/,
    ],
  ])("is refused with the names: %#", async (model, message) => {
    expect(await refusalOf(model)).toMatch(message);
  });
});
