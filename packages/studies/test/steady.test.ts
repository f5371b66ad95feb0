import { describe, expect, it } from "vitest";
import { reportsOf, solve } from "../../../test/support/solve.js";

describe.each(["grid", "fem"])("under %s", (discretisation) => {
  const model = (species, report, more) => ({
    domain: { type: "box", x: [0, 1], y: [0, 1], cells: [24, 10], ...more },
    species,
    discretisation,
    report,
  });

  it.each([{}, { periodic: ["x", "y"] }])(
    "closed walls give the state with the initial mass (%j)",
    async (walls) => {
      const { summary, series } = await solve(
        model(
          { u: { diffusion: 1e-9, initial: "1 + sin(2*pi*x)" } },
          { error: "maximum(abs(u - 1))" },
          walls,
        ),
      );
      expect(summary).toMatchObject({ status: "ok", results: { method: "pseudo-time" } });
      expect(series.rows[0][1]).toBeLessThan(1e-9);
    },
  );

  it("a nonlinear reaction keeps its conserved total", async () => {
    const species = {
      a: { diffusion: 1, reaction: "2*(b - a^2)", initial: "6*x" },
      b: { diffusion: 0.1, reaction: "a^2 - b" },
    };
    const { a, b } = await reportsOf(model(species, { a: "at(a, 0.2, 0.3)", b: "mean(b)" }));
    expect(a).toBeCloseTo(1, 8);
    expect(b).toBeCloseTo(1, 8);
  });

  it("a source that nothing balances is an error", async () => {
    const { summary } = await solve(
      model({ u: { diffusion: 1, initial: 1, boundary: { left: { influx: 1e-3 } } } }),
    );
    expect(summary.error).toMatch(/No steady state was found: u keeps changing/);
  });

  it("Bratu's problem takes a few Newton steps, and has no solution past its fold", async () => {
    const bratu = (lambda) =>
      model(
        {
          u: {
            diffusion: 1,
            reaction: `${lambda}*exp(u)`,
            boundary: { left: { value: 0 }, right: { value: 0 } },
          },
        },
        { peak: "at(u, 0.5, 0.5)" },
      );
    const { summary } = await solve(bratu(1));
    expect(summary).toMatchObject({ warnings: [], results: { method: "newton" } });
    expect(summary.results.iterations).toBeLessThan(6);
    expect(summary.reports.peak).toBeCloseTo(0.1405392, 3);
    expect((await solve(bratu(4))).summary.status).toBe("failed");
  });
});

it("an unstable state is said to be so, and pseudo-time leaves it", async () => {
  const logistic = { species: { u: { reaction: "u*(1 - u)", initial: 0.01 } }, report: { u: "u" } };
  const { summary } = await solve(logistic);
  expect(summary.reports.u).toBeCloseTo(0, 10);
  expect(summary.warnings).toEqual([expect.stringContaining("unstable")]);
  expect((await reportsOf({ ...logistic, study: { type: "steady", method: "pseudo-time" } })).u).toBeCloseTo(
    1,
    9,
  );
});

it("species in very different units converge alike", async () => {
  const species = {
    a: { reaction: "1e-12 - 1e6*a^2", initial: 1e-8 },
    b: { reaction: "1e15*a - b" },
    c: { reaction: "b^2 - c" },
  };
  const { a, c } = await reportsOf({ species, report: { a: "a*1e9", c: "c/1e12" } });
  expect(a).toBeCloseTo(1, 9);
  expect(c).toBeCloseTo(1, 9);
});
