import { describe, expect, it } from "vitest";
import { reportsOf, solve } from "../../../test/support/solve.js";

const line = (cells, length = 1) => ({ type: "box", x: [0, length], cells });
const relative = (value, expected) => Math.abs(value / expected - 1);

describe("Robertson's system, with default choices", () => {
  const species = (diffusion) => ({
    a: { diffusion, reaction: "-0.04*a + 1e4*b*c", initial: 1 },
    b: { diffusion, reaction: "0.04*a - 1e4*b*c - 3e7*b^2" },
    c: { diffusion, reaction: "3e7*b^2" },
  });
  const report = { a: "mean(a)", b: "mean(b)", c: "mean(c)" };
  // Hairer and Wanner (1996), and the test set of Mazzia and Magherini (2008).
  const at40 = [0.7158270687, 9.185534765e-6, 0.2841637457];
  const at1e11 = [2.083340149701255e-8, 8.333360770334713e-14, 0.999999979166505];

  it.each([
    ["well mixed to t = 40", undefined, 40, at40],
    ["well mixed to t = 1e11", undefined, 1e11, at1e11],
    ["on a grid that starts with IMEX steps", { ...line([20, 20]), y: [0, 1] }, 40, at40],
  ])("%s", async (_, domain, end, expected) => {
    const { summary } = await solve({ domain, species: species(domain ? 1 : 0), time: { end }, report });
    Object.values(summary.reports).forEach((value, index) =>
      expect(relative(value, expected[index])).toBeLessThan(1e-3),
    );
    expect(summary.stats.steps).toBeLessThan(600);
  });
});

it.each(["grid", "fem"])(
  "a model rescaled by 1e-9 gives the rescaled answer under %s",
  async (discretisation) => {
    const run = (amount, length, duration) =>
      reportsOf({
        parameters: { U: amount, L: length, T: duration },
        domain: line(400, "L"),
        species: {
          u: {
            diffusion: "0.01*L^2/T",
            reaction: "(u*(1 - u/U) - u*v/(u + 0.3*U)*U)/T",
            initial: "U*(0.5 + 0.3*cos(pi*x/L))",
          },
          v: {
            diffusion: "0.02*L^2/T",
            reaction: "(2*u/(u + 0.3*U) - 0.8)*v/T",
            initial: 0.3,
            boundary: { left: { value: 0.3 } },
          },
        },
        discretisation,
        time: { end: "5*T" },
        report: { u: "at(u, L/3)/U", v: "mean(v)" },
      });
    const plain = await run(1, 1, 1);
    for (const scaled of [await run(1e-9, 1, 1), await run(1e-9, 1e-9, 1e-9)]) {
      for (const name of ["u", "v"]) expect(relative(scaled[name], plain[name])).toBeLessThan(1e-6);
    }
  },
);

it.each([50, 400])(
  "a disturbance far below the tolerance still becomes a pattern, on %s cells",
  async (cells) => {
    const { spread } = await reportsOf({
      domain: line(cells),
      kinetics: { type: "schnakenberg", a: 0.1, b: 0.9, gamma: 1000 },
      species: { u: { diffusion: 1, initial: "1 + 1e-6*random()" }, v: { diffusion: 10, initial: 0.9 } },
      time: { end: 100 },
      report: { spread: "maximum(u) - minimum(u)" },
    });
    expect(spread).toBeGreaterThan(0.5);
  },
);

it.each([
  ["a source that switches on", { u: { reaction: "t > 1.03" } }, 0.97],
  ["a species that rises like t^8", { u: { reaction: "8*t^7" } }, 256],
  [
    "a chain from zero",
    {
      a: { reaction: 1 },
      b: { reaction: "a" },
      c: { reaction: "b" },
      d: { reaction: "c" },
      e: { reaction: "d" },
      u: { reaction: "e" },
    },
    64 / 720,
  ],
  ["a short square pulse", { u: { reaction: "1e4*(1.0301 < t < 1.0302)" } }, 1],
  ["a short smooth pulse", { u: { reaction: "exp(-((t - 1.03)/1e-4)^2)/sqrt(pi)", initial: 1e-4 } }, 2e-4],
  ["a train of pulses", { u: { reaction: "mod(t + 0.1, 0.25) < 0.001" } }, 0.008],
  [
    "extinction in a finite time",
    { v: { reaction: "-2*sqrt(max(v, 0))", initial: 1 }, u: { reaction: "v" } },
    1 / 3,
  ],
  ["a root at zero", { v: { reaction: 1 }, u: { reaction: "sqrt(v)" } }, (2 / 3) * 2 ** 1.5],
  ["a decay by forty orders", { v: { reaction: "-50*v", initial: 1 }, u: { reaction: "50*v" } }, 1],
])("copes with %s", async (_, species, expected) => {
  const { summary } = await solve({ species, time: { end: 2 }, output: { every: 2 }, report: { u: "u" } });
  expect(relative(summary.reports.u, expected)).toBeLessThan(1e-3);
  expect(summary.stats.steps).toBeLessThan(2000);
});

it("van der Pol's oscillator at μ = 1000 keeps its phase", async () => {
  const species = { u: { reaction: "v", initial: 2 }, v: { reaction: "1000*(1 - u^2)*v - u" } };
  const { summary } = await solve({ species, time: { end: 2000, tolerance: 1e-6 }, report: { u: "u" } });
  expect(summary.reports.u).toBeCloseTo(1.706167732, 3);
  expect(summary.stats.steps).toBeLessThan(3000);
});

it("a fixed step with no integrator named survives stiff kinetics", async () => {
  const species = { u: { diffusion: 1, reaction: "1e6*(cos(t) - u)" } };
  expect(
    (await reportsOf({ domain: line(800), species, time: { end: 1, step: 0.05 }, report: { u: "mean(u)" } }))
      .u,
  ).toBeCloseTo(Math.cos(1), 5);
});

it.each([
  { ...line([150, 6], 300), y: [0, 12] },
  {
    type: "polygon",
    outline: [
      [0, 0],
      [300, 0],
      [300, 12],
      [0, 12],
    ],
    spacing: 2,
  },
])(
  "with default choices on a $type, a front stays sound and rounding ahead of it does not grow",
  async (domain) => {
    const { ahead, behind } = await reportsOf({
      domain,
      species: { u: { diffusion: 1, reaction: "u*(1 - u)", initial: "x < 10" } },
      time: { end: 60 },
      report: { ahead: "at(abs(u), 280, 5)", behind: "at(u, 80, 5)" },
    });
    expect(ahead).toBeLessThan(1e-12);
    expect(behind).toBeCloseTo(1, 3);
  },
);

it.each([undefined, line(20), line(500)])(
  "a species that rests at zero, up to the rounding of another, does not hold up the run (%#)",
  async (domain) => {
    const species = { u: { diffusion: domain ? 1 : 0 }, v: { diffusion: domain ? 1 : 0, initial: 0.3 } };
    const model = {
      domain,
      kinetics: { type: "dib", alpha: 0.3, C: 9 },
      species,
      report: { u: "maximum(abs(u))" },
    };
    for (const time of [{ end: 20 }, { end: 20, step: 0.1, integrator: "implicit-euler" }, undefined]) {
      const { summary } = await solve({ ...model, time });
      expect(summary).toMatchObject({ status: "ok", reports: { u: expect.closeTo(0, 9) } });
      expect(summary.stats.steps).toBeLessThan(400);
    }
  },
);
