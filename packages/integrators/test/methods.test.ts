import { describe, expect, it } from "vitest";
import { refusalOf, reportsOf, solve } from "../../../test/support/solve.js";
import { phi } from "../src/exponential/phi.js";
import { KUTTA3, RK4 } from "../src/tableaux/explicit.js";
import { entryOf, reflected, transposed } from "../src/tableaux/tableau.js";

describe("on the ecdf grid of D'Autilia (2019)", () => {
  const model = {
    domain: { type: "box", x: [0, 2], y: [0, 1], cells: [25, 16] },
    kinetics: { type: "schnakenberg", a: 0.1, b: 0.9, gamma: 10 },
    species: {
      u: { diffusion: 1, initial: "1 + 0.2*cos(pi*x/2)*cos(pi*y)" },
      v: { diffusion: 10, initial: "0.9 + 0.1*cos(pi*x)" },
    },
    discretisation: { type: "grid", stencil: "ecdf" },
    report: { first: "at(u, 2/25, 1/16)" },
  };

  it.each([
    ["imex-euler", 1.0739408645],
    ["sbdf2", 1.0714450806],
    ["exponential-euler", 1.0724703698],
    ["adi", 1.0724491476],
  ])("%s gives the recomputed value", async (integrator, value) => {
    const { first } = await reportsOf({ ...model, time: { end: 0.2, step: 0.002, integrator } });
    expect(Math.abs(first - value)).toBeLessThan(1e-9);
  });

  it.each(["auto", "etdrk4", "imex-rk4", "sdirk4", "bdf2", "sbdf2", "crank-nicolson", "dopri5"])(
    "%s reaches the limit under a tolerance",
    async (integrator) => {
      const { first } = await reportsOf({ ...model, time: { end: 0.2, tolerance: 1e-7, integrator } });
      expect(Math.abs(first - 1.071339799)).toBeLessThan(1e-5);
    },
  );
});

it.each(["auto", "gauss-seidel", "jacobi", "direct"])(
  "scheme 1 of Garvie and Trenchea (2007), solved by %s",
  async (solver) => {
    const reports = await reportsOf({
      domain: { type: "box", x: [0, 50], cells: 50 },
      kinetics: { type: "holling", alpha: 0.3, beta: 2, gamma: 0.8 },
      species: {
        u: { diffusion: 1, initial: "0.2*(1 + cos(pi*x/16))" },
        v: { diffusion: 1, initial: "0.4*(1 + sin(pi*x/16))" },
      },
      discretisation: { type: "fem", mass: "lumped" },
      time: { end: "10/7", step: "1/7", integrator: { type: "linearly-implicit", solver } },
      report: { a: "at(u, 25)", b: "at(v, 25)", c: "at(u, 50)", d: "at(v, 50)" },
    });
    [0.5500122314, 0.0471923895, 0.0115192902, 0.1222746429].forEach((value, i) =>
      expect(Math.abs(Object.values(reports)[i] - value)).toBeLessThan(1e-9),
    );
  },
);

describe("with a mass matrix, a flow and moving boundary values", () => {
  // Linear in x, so that linear elements leave only the error in time.
  const model = {
    define: { exact: "(1 + x)*exp(sin(t))" },
    domain: { type: "box", x: [0, 1], cells: 4 },
    species: {
      u: {
        diffusion: 0.02,
        velocity: [0.1],
        reaction: "diff(exact, t) + 0.1*diff(exact, x) + exact^2 - u^2",
        initial: "exact",
        boundary: { left: { value: "exact" }, right: { diffusiveInflux: "0.02*diff(exact, x)" } },
      },
    },
    discretisation: { type: "fem", stabilisation: "none" },
    study: { type: "converge", in: "time", levels: 2, exact: { u: "exact" } },
    report: { order: "order" },
  };

  it.each([
    ...["euler", "implicit-euler", "imex-euler", "semi-implicit"].map((name) => [name, 1]),
    ...["midpoint", "crank-nicolson", "bdf2", "sbdf2"].map((name) => [name, 2]),
    ...["rk4", "sdirk4", "imex-rk4"].map((name) => [name, 4]),
  ])("%s has order %s", async (integrator, order) => {
    expect((await reportsOf({ ...model, time: { end: 1, step: 1 / 128, integrator } })).order).toBeCloseTo(
      order,
      0,
    );
  });
});

describe("phase and amplitude errors on an oscillator", () => {
  async function errors(integrator, nu) {
    const column = (u, v) =>
      reportsOf({
        species: { u: { reaction: "-v", initial: u }, v: { reaction: "u", initial: v } },
        time: { end: nu, step: nu, integrator },
        output: { every: nu },
        report: { u: "u", v: "v" },
      });
    const [first, second] = [await column(1, 0), await column(0, 1)];
    const size = Math.sqrt(first.u * second.v - second.u * first.v);
    return { phase: nu - Math.acos((first.u + second.v) / 2 / size), amplitude: 1 - size };
  }

  it.each([
    ["symplectic-euler", -1 / 24, 3, 0, 0],
    ["midpoint", -1 / 6, 3, -1 / 8, 4],
    ["stormer-verlet", -1 / 24, 3, 0, 0],
    ["crank-nicolson", 1 / 12, 3, 0, 0],
    ["rk4", 1 / 120, 5, 1 / 144, 6],
  ])("%s has its leading terms", async (integrator, phase, phasePower, amplitude, amplitudePower) => {
    const nu = 0.1;
    const found = await errors(integrator, nu);
    expect(Math.abs(found.phase / nu ** phasePower / phase - 1)).toBeLessThan(0.01);
    expect(Math.abs(found.amplitude - amplitude * nu ** amplitudePower)).toBeLessThan(
      1e-13 + 0.01 * Math.abs(amplitude) * nu ** amplitudePower,
    );
  });
});

describe.each([KUTTA3, RK4])("the transforms of the tableau of order $order", (tableau) => {
  const entries = (own) =>
    own.b.flatMap((_, i) => own.b.map((__, j) => Math.round(1e12 * entryOf(own, i, j)) + 0));

  it("undo themselves and commute", () => {
    expect(entries(reflected(reflected(tableau)))).toEqual(entries(tableau));
    expect(entries(transposed(transposed(tableau)))).toEqual(entries(tableau));
    expect(entries(reflected(transposed(tableau)))).toEqual(entries(transposed(reflected(tableau))));
  });

  it("make a symplectic pair with it", () => {
    const [partner, { b }] = [reflected(transposed(tableau)), tableau];
    b.forEach((_, i) =>
      b.forEach((__, j) =>
        expect(b[i] * entryOf(partner, i, j) + b[j] * entryOf(tableau, j, i)).toBeCloseTo(b[i] * b[j], 14),
      ),
    );
  });
});

it("the φ functions agree on both sides of the switch to their series", () => {
  for (const k of [1, 2, 3]) expect(phi(k, -1 + 1e-15)).toBeCloseTo(phi(k, -1), 14);
  expect([phi(1, 0), phi(3, 0), phi(1, -1e8)]).toEqual([1, 1 / 6, 1e-8]);
});

describe("a fixed step beyond the explicit limit is warned of", () => {
  const warnings = async (integrator, step) =>
    (
      await solve({
        domain: { type: "box", x: [0, 1], cells: 30 },
        kinetics: { type: "schnakenberg", a: 0.1, b: 0.9, gamma: 1000 },
        species: { u: { diffusion: 1, initial: "1 + 1e-5*random()" }, v: { diffusion: 10, initial: 0.9 } },
        time: { end: 0.3, step, integrator },
      })
    ).summary.warnings.join();

  // The uniform mode has the eigenvalues −100 ± 995i.
  it.each([
    ["imex-euler", 1e-4, /^$/],
    ["imex-euler", 3e-4, /explicit reaction.*about 0\.00020/],
    ["sbdf2", 3e-4, /^$/],
    ["sbdf2", 7e-4, /about 0\.000(49|5)/],
    ["euler", 1e-4, /explicit diffusion and reaction/],
  ])("%s at %s", async (integrator, step, message) =>
    expect(await warnings(integrator, step)).toMatch(message),
  );
});

it("the explicit limit is found when a species starts near zero", async () => {
  const { summary } = await solve({
    domain: { type: "box", x: [0, 20], cells: 30 },
    kinetics: { type: "dib", rho: "25/4" },
    species: {
      u: { diffusion: 1, initial: "1e-5*random()" },
      v: { diffusion: 20, initial: "0.5 + 1e-5*random()" },
    },
    time: { end: 5, step: 1e-3, integrator: "imex-euler" },
  });
  expect(summary.warnings.join()).toMatch(/about 0.00089/);
});

it.each([
  ["adi", /splits along the axes/],
  ["linearly-implicit", /states a split/],
])("%s says what a system lacks", async (integrator, message) => {
  const model = {
    domain: { type: "box", x: [0, 1], cells: 4 },
    species: { u: { diffusion: 1 } },
    discretisation: "fem",
    time: { end: 1, integrator },
  };
  expect(await refusalOf(model)).toMatch(message);
});
