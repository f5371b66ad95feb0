// Optimal control. The numbered examples are those of Seymen (2013); reference values were recomputed from them.
import { describe, expect, it } from "vitest";
import { assertExactGradients, PAIRINGS } from "../packages/control/test/gradient-law.js";
import { reportsOf, solve } from "../test/support/solve.js";
import { expectNear } from "./support.js";

const square = (cells) => ({ type: "box", x: [0, 1], y: [0, 1], cells: [cells, cells] });
const control = (bounds, ...cost) => ({
  type: "control",
  controls: { q: bounds },
  cost: cost.map((term) => ({ type: "running", ...term })),
});

describe("the gradient is that of the discrete cost", () => {
  it.each(PAIRINGS)("$name with $integrator", assertExactGradients);
});

describe("published problems", () => {
  const onLine = (species, study) => ({
    domain: { type: "box", x: [0, 1], cells: [256] },
    species: { w: { diffusion: 1e-5, velocity: [-1], ...species } },
    discretisation: { type: "fem", stabilisation: "supg" },
    time: { end: 1, step: 1 / 256, integrator: "crank-nicolson" },
    study,
    report: { cost: "cost" },
  });
  const distributed = { reaction: "1 + q - w", boundary: { value: 0 } };
  const robin = { reaction: "-w", boundary: { diffusiveInflux: "q - 0.1*w" } };
  const onWalls = { integrand: "0.25*q^2", region: "boundary" };

  it.each([
    [
      "3.1.1",
      0.042258,
      onLine({ ...distributed, initial: 1 }, control({}, { integrand: "(w - 1)^2/2 + 0.005*q^2" })),
    ],
    [
      "3.1.2",
      0.0238,
      onLine(
        { ...distributed, initial: "2*x*(1 - x)" },
        control({ min: 0, max: 0.3 }, { integrand: "(w - 2*x*(1 - x))^2/2 + 0.025*q^2" }),
      ),
    ],
    [
      "3.2.1",
      0.00476,
      onLine(
        { ...robin, initial: "x*(x - 1)" },
        control({ region: "boundary" }, { integrand: "(w - x*(x - 1))^2/2" }, onWalls),
      ),
    ],
    [
      "3.2.2",
      0.0685,
      onLine(
        { ...robin, initial: 0.5 },
        control(
          { region: "boundary", min: "-0.2 - 0.05*x", max: 0 },
          { integrand: "(w - 0.5)^2/2" },
          onWalls,
        ),
      ),
    ],
  ])("%s comes within 3 per cent of its limit without diffusion", async (name, limit, model) => {
    expectNear(`${name}, cost`, (await reportsOf(model)).cost, limit, 0.03 * limit);
  });

  it("4.1.1 with Crank–Nicolson has the errors of discretise-then-optimise", async () => {
    const steps = 14;
    const { series } = await solve({
      parameters: { eps: 1e-5 },
      define: {
        "laplace(f)": "diff(diff(f, x), x) + diff(diff(f, y), y)",
        state: "exp(-t)*sin(2*pi*x)*sin(2*pi*y)",
        p: "(1 - t)*state",
        // The reference lumps the mass of the control, which on these triangles adds exactly this to q².
        lumping: "(diff(q, x)^2 + diff(q, y)^2 + (diff(q, x) + diff(q, y))^2)/(12*32^2)",
        best: "max(-p, 0)",
        source: "diff(state, t) - eps*laplace(state) + diff(state, x) - best",
        target: "state + diff(p, t) + eps*laplace(p) + diff(p, x)",
      },
      domain: square(32),
      species: {
        w: {
          diffusion: "eps",
          velocity: [1, 0],
          reaction: "source + q",
          initial: "state",
          boundary: { value: 0 },
        },
      },
      discretisation: { type: "fem", stabilisation: "supg", tau: 2 / 7 / 32 },
      time: { end: 1, step: 1 / steps, integrator: "crank-nicolson" },
      output: { every: 1 / steps },
      study: control({ min: 0 }, { integrand: "(w - target)^2/2 + (q^2 + lumping)/2" }),
      report: { w: "norm(w - state)", q: "norm(q - best)" },
    });
    const overTime = (column) =>
      Math.sqrt(
        series.rows.reduce(
          (sum, row, n) => sum + ((n % steps === 0 ? 0.5 : 1) * row[column] ** 2) / steps,
          0,
        ),
      );
    expectNear("error of the state", overTime(1), 3.04e-3, 3.04e-4);
    expectNear("error of the control", overTime(2), 9.57e-3, 9.57e-4);
  });
});

it.each([1e-2, 1e-4, 1e-6])(
  "iterations stay level over three refinements, with a weight of %s",
  async (weight) => {
    const counts = [];
    for (const cells of [16, 32, 64, 128]) {
      const { summary } = await solve({
        domain: square(cells),
        species: { w: { diffusion: 1, reaction: "q", boundary: { value: 0 } } },
        discretisation: "fem",
        study: control(
          { min: -30, max: 30 },
          { integrand: `(w - x*sin(2*pi*x)*sin(pi*y))^2 + ${weight}*q^2` },
        ),
      });
      expect(summary.error).toBeUndefined();
      counts.push(summary.results.iterations);
    }
    console.log(`weight ${weight}: iterations ${counts.join(", ")}`);
    expect(counts[3], `iterations ${counts.join(", ")}`).toBeLessThanOrEqual(1.25 * counts[0] + 2);
  },
);
