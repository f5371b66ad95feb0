import { describe, expect, it } from "vitest";
import { refusalOf, solve } from "./support/solve.js";

const square = { type: "box", x: [0, 1], y: [0, 1], cells: 4 };

describe.each(["grid", "fem", "dg", "mixed", "fvm"])("under %s", (discretisation) => {
  const model = (domain, u) => ({ domain, species: { u }, discretisation, time: { end: 0.1, step: 0.1 } });

  it.each([
    ["a sphere", { type: "sphere", points: 50 }, undefined],
    ["a periodic box", { ...square, periodic: ["x", "y"] }, undefined],
    ["a membrane", square, "boundary"],
  ])("a condition on %s is refused", async (_, domain, region) => {
    const refusal = await refusalOf(model(domain, { region, diffusion: 1, boundary: { influx: 1 } }));
    expect(refusal).toMatch(/species.u.boundary: u has no boundary for this condition/);
  });

  it("a patch of a membrane has ends", async () => {
    const patch = model(square, { region: "left", diffusion: 1, boundary: { influx: 1 } });
    const { summary } = await solve({ ...patch, report: { mass: "integral(u)" } });
    expect(summary.reports.mass).toBeCloseTo(0.2, 10);
  });

  it("a value for a species that stays put gives a warning", async () => {
    const { summary } = await solve(model(square, { reaction: "-u", boundary: { left: { value: 1 } } }));
    expect(summary).toMatchObject({
      status: "ok",
      warnings: [expect.stringMatching(/neither diffuses nor flows/)],
    });
  });
});
