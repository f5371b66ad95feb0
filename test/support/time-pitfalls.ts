import { expect, it } from "vitest";
import { memoryFolder, solve } from "./solve.js";

/** Faults with time and names that users of other solvers have met. `D` is slow enough for the scheme's steps. */
export function testTimePitfalls(discretisation, domain, D = 0.01) {
  const moving = { diffusion: D, ...(domain?.periodic && { velocity: [0.1] }) };
  const run = (model, options) => solve({ domain, discretisation, ...model }, options);

  it("a species called E decays at its rate, with frames at k/10", async () => {
    const { series } = await run({
      species: { E: { ...moving, reaction: "-E/5", initial: 1 } },
      time: { end: 3, step: 0.12, integrator: "imex-euler" },
      output: { every: 0.1 },
      report: { level: "mean(E)" },
    });
    expect(series.rows.map(([t]) => t)).toEqual(Array.from({ length: 31 }, (_, k) => k / 10));
    expect(series.rows[30][1]).toBeCloseTo(Math.exp(-0.6), 2);
  });

  it("a resumed run gives the numbers of an unbroken one", async () => {
    const model = (end) => ({
      species: { u: { ...moving, reaction: "u*(1 - u)", initial: domain ? "0.5 + sin(3*x)/4" : 0.5 } },
      time: { end, step: 0.05 },
      output: { every: 0.1, formats: [] },
      report: { level: "mean(u^2)" },
    });
    const folder = memoryFolder();
    await run(model(0.1), { folder });
    const [resumed, whole] = [await run(model(0.2), { folder, resume: true }), await run(model(0.2))];
    expect(resumed.summary.stats.steps).toBe(2);
    expect(resumed.series.rows).toEqual(whole.series.rows);
  });

  it("u′ = u² fails near t = 1, and keeps its last good state", async () => {
    const { summary } = await run({
      species: { u: { ...moving, reaction: "u^2", initial: 1 } },
      time: { end: 2, step: 0.02, integrator: "imex-euler" },
      report: { level: "maximum(u)" },
    });
    // An explicit reaction overflows a little late, and an implicit one, as under characteristics, gives up early.
    expect(summary).toMatchObject({
      status: "failed",
      error: expect.stringMatching(/t = (0\.[89]|1\.[0-2])/),
    });
    expect(summary.reports.level).toBeGreaterThan(10);
    expect(summary.reports.level).toBeLessThan(Infinity);
  });
}
