// D'Autilia (2019): the thresholds of the DIB model, the ecdf operator, and the steppers' phase errors.
import { describe, expect, it } from "vitest";
import { reportsOf, solve, withContext } from "../test/support/solve.js";
import { expectNear } from "./support.js";

const ECDF = { type: "grid", stencil: "ecdf" };

describe("the DIB model", () => {
  async function stability(options, scan = {}, d = 20, v = 0.5) {
    const { summary } = await solve({
      parameters: { d },
      kinetics: { type: "dib", ...options },
      species: { u: { diffusion: 1 }, v: { diffusion: "d", initial: v } },
      study: { type: "stability", scan },
    });
    expect(summary.error).toBeUndefined();
    return summary.results;
  }
  const threshold = async (kind, ...args) =>
    (await stability(...args)).thresholds.find((found) => found.kind === kind);

  it("has its Hopf, transcritical and Turing thresholds", async () => {
    expectNear("Hopf, C", (await threshold("hopf", {}, { C: { from: 1, to: 10 } })).value, 2.8061, 1e-3);
    expectNear(
      "transcritical, B",
      (await threshold("uniform", {}, { B: { from: 10, to: 70 } })).value,
      19.798,
      1e-3,
    );
    const turing = await threshold("turing", { C: 2.80612245 }, { B: { from: 50, to: 150 } });
    expectNear("Turing, B", turing.value, 109.136, 1e-3);
  });

  it("has the critical diffusivity of its squares", async () => {
    const squares = { A1: 54, A2: 50, B: 65, C: 12, k2: 9.42, k3: 1, alpha: 0.2, gamma: 0.2 };
    const { value, k2 } = await threshold("turing", squares, { d: { from: 2, to: 10 } }, 7, 0.2);
    expectNear("d", value, 6.9503, 1e-4);
    expectNear("k²", k2, 18, 5e-3);
  });

  it("has its unstable band and top rate", async () => {
    const { unstableBands, growth } = await stability({});
    [0.7912, 3.9415].forEach((k2, end) => expectNear("an end of the band", unstableBands[0][end], k2, 5e-5));
    expectNear("top rate", growth, 1.1009, 5e-5);
  });
});

describe("the ecdf stencil", () => {
  it("has its eigenvalues on five nodes", async () => {
    const line = {
      domain: { type: "box", x: [0, 6], cells: 6 },
      species: { u: { diffusion: 1 } },
      discretisation: ECDF,
    };
    const found = await withContext(line, async (context) => {
      const { capabilities, terms, arena } = await context.discretise();
      return [...capabilities.eigenbasis(terms, arena).eigenvalues().values];
    });
    [0, -0.27924078, -1.13148291, -2.38742589, -3.53518376].forEach((value, k) =>
      expectNear(`λ${k}`, found[k], value, 1e-8),
    );
  });

  it.each([
    [19, 2.465e-3],
    [39, 6.276e-4],
    [79, 1.587e-4],
    [159, 3.992e-5],
  ])("solves the heat equation on %i² nodes", async (nodes, expected) => {
    const { error, mass } = await reportsOf({
      define: { wave: "cos(pi*x)*cos(2*pi*y)" },
      domain: { type: "box", x: [0, 1], y: [0, 1], cells: nodes + 1 },
      species: { u: { diffusion: 1, initial: "1 + wave" } },
      discretisation: ECDF,
      time: { end: 0.02, step: 0.02, integrator: "exponential-euler" },
      report: { error: "maximum(abs(u - 1 - exp(-5*pi^2*t)*wave))", mass: "integral(u)" },
    });
    expectNear("largest error", error, expected, 0.01 * expected);
    expectNear("mass", mass, 1, 1e-11);
  });
});

it.each([
  ["symplectic-euler", -1 / 24, 3, 0, 0],
  ["midpoint", -1 / 6, 3, -1 / 8, 4],
  ["stormer-verlet", -1 / 24, 3, 0, 0],
  ["crank-nicolson", 1 / 12, 3, 0, 0],
  ["rk4", 1 / 120, 5, 1 / 144, 6],
])("%s has its phase and amplitude errors on an oscillator", async (integrator, phase, q, amplitude, r) => {
  const nu = 0.1;
  const step = (u, v) =>
    reportsOf({
      species: { u: { reaction: "-v", initial: u }, v: { reaction: "u", initial: v } },
      time: { end: nu, step: nu, integrator },
      output: { every: nu },
      report: { u: "u", v: "v" },
    });
  const [first, second] = [await step(1, 0), await step(0, 1)];
  const size = Math.sqrt(first.u * second.v - second.u * first.v);
  const lag = nu - Math.acos((first.u + second.v) / 2 / size);
  expectNear(`phase error over ν^${q}`, lag / nu ** q, phase, 0.01 * Math.abs(phase));
  expectNear(
    `amplitude error over ν^${r}`,
    (1 - size) / nu ** r,
    amplitude,
    1e-13 + 0.01 * Math.abs(amplitude),
  );
});
