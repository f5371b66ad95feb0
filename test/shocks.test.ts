import { describe, expect, it } from "vitest";
import { reportsOf, solve } from "./support/solve.js";

describe.each(["grid", "fvm"])("a velocity that depends on its species, under %s", (discretisation) => {
  const run = (u, report) =>
    reportsOf({
      domain: { type: "box", x: [-1, 1], cells: [400] },
      species: { u: { boundary: "outflow", ...u } },
      discretisation,
      time: { end: 0.5, step: 1e-3, integrator: "rk3" },
      report: { low: "minimum(u)", high: "maximum(u)", ...report },
    });

  it("sends a jam backwards, against the traffic", async () => {
    const { low, high, jam } = await run(
      { velocity: ["1 - u"], initial: "if(x < 0, 0.4, 1)" },
      { jam: "integral(u > 0.7)" },
    );
    expect([low, high]).toEqual([expect.closeTo(0.4, 3), expect.closeTo(1, 3)]);
    expect(jam).toBeCloseTo(1.2, 2);
  });

  it("holds a standing shock within its bounds", async () => {
    const { low, high } = await run({ velocity: ["u/2"], initial: "-sign(x)" });
    expect(Math.max(-low, high)).toBeLessThan(1.02);
  });

  it("finds the front of Buckley and Leverett, whose flux is not convex", async () => {
    const { front } = await run(
      { velocity: ["u/(u^2 + (1 - u)^2)"], initial: "x < 0" },
      { front: "integral(u > 0.35) - 1" },
    );
    expect(Math.abs(front - (1 + Math.SQRT2) / 4)).toBeLessThan(0.015);
  });
});

describe("on a mesh", () => {
  const model = (more, diffusion = 0) => ({
    domain: { type: "disk", radius: 1, spacing: 0.15 },
    species: { u: { diffusion, velocity: ["1 - u", 0], initial: "if(x < 0, 0.4, 1)", boundary: "outflow" } },
    time: { end: 0.2, step: 0.02, integrator: "rk3" },
    report: { high: "maximum(u)" },
    ...more,
  });

  it("the default keeps a shock within its bounds", async () => {
    const { summary } = await solve(model());
    expect(summary.warnings).toEqual([]);
    expect(summary.reports.high).toBeCloseTo(1, 6);
  });

  it("elements warn of a shock, unless diffusion smooths it", async () => {
    const warningsWith = async (diffusion) =>
      (await solve(model({ discretisation: "dg" }, diffusion))).summary.warnings.join();
    expect(await warningsWith(0)).toMatch(/u can form a shock.*"fvm"/);
    expect(await warningsWith(1e-3)).not.toMatch(/shock/);
  });
});
