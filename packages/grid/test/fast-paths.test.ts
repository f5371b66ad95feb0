import { axpy, multiplyEntries } from "@morphogen/linalg";
import { describe, expect, it } from "vitest";
import { distance, rateOf, roughState, systemOf } from "./support.js";

const value = { value: "1 + x*t" };
const mixed = {
  u: { diffusion: "d", reaction: "d*u*v - x*exp(-u) + t", boundary: { left: value } },
  v: { diffusion: 0.3, reaction: "-u*v", boundary: { default: value, left: { influx: 2 } } },
  w: { reaction: "u - w" },
  s: { diffusion: 2, boundary: { default: value } },
};
const closed = { u: { diffusion: "d", reaction: "u*v + y" }, v: { diffusion: [1, 0], reaction: "-u" } };

const CASES = {
  "a line": { cells: [9], species: mixed },
  "one cell": { cells: [1], species: mixed },
  "a thin strip": { cells: [2, 1], species: mixed },
  "a rectangle": { cells: [6, 7], species: mixed },
  "a block": { cells: [5, 4, 3], species: mixed },
  "a cylinder": { cells: [7, 4], periodic: [1], species: mixed },
  "a torus": { cells: [5, 6], periodic: [0, 1], species: closed },
  "a rectangle on ecdf": { cells: [8, 5], stencil: "ecdf", species: mixed },
  "a closed rectangle on ecdf": { cells: [4, 9], stencil: "ecdf", species: closed },
  "a block on ecdf": { cells: [5, 6, 4], stencil: "ecdf", species: mixed },
  "a cylinder on ecdf": { cells: [4, 7], periodic: [0], stencil: "ecdf", species: closed },
  "a spectral cylinder": { cells: [6, 5], periodic: [0], stencil: "spectral", species: closed },
};

describe.each(Object.entries(CASES))("on %s", (_, description) => {
  const system = systemOf({ ...description, parameters: { d: 5 } });
  system.setParameters({ d: 0.7 });
  const { arena, capabilities } = system;
  const diffusion = system.terms.find(({ tag }) => tag === "diffusion");
  const u = roughState(system);
  const product = (term) => {
    const out = arena.vector(system.size);
    term.jacobian(0, u).multiplyAdd(1, u, out);
    return out;
  };

  function expectInverse(solver, term) {
    for (const [solve, multiply] of [
      ["solve", "multiplyAdd"],
      ["solveTransposed", "multiplyTransposedAdd"],
    ]) {
      const x = arena.vectorOf(u);
      term.jacobian(0, u)[multiply](-0.2, u, x);
      solver.shift(0.2);
      solver[solve](x, x);
      expect(distance(x, u)).toBeLessThan(1e-12);
    }
  }

  it("matrix-free diffusion agrees with its matrix", () => {
    const change = rateOf(system, [diffusion], u);
    axpy(-1, rateOf(system, [diffusion], arena.vector(system.size)), change);
    expect(distance(change, product(diffusion))).toBeLessThan(1e-13);
  });

  it("the shifted solve inverts the matrix and its transpose", () => {
    expectInverse(capabilities.shiftedSolve([diffusion], arena), diffusion);
  });

  it("the eigenbasis makes diffusion diagonal", () => {
    const basis = capabilities.eigenbasis([diffusion], arena);
    const x = arena.vector(system.size);
    basis.toCoefficients(u, x);
    multiplyEntries(basis.eigenvalues(), x, x);
    basis.fromCoefficients(x, x);
    expect(distance(x, product(diffusion))).toBeLessThan(1e-13);
  });

  it("the terms of the axes add up, and each can be solved with", () => {
    const terms = capabilities.axisTerms();
    expect(distance(rateOf(system, terms, u), rateOf(system, [diffusion], u))).toBeLessThan(1e-13);
    for (const term of terms) expectInverse(capabilities.shiftedSolve([term], arena), term);
  });

  it.skipIf(description.stencil === "spectral")(
    "the fused step is an Euler step, and notices overflow",
    () => {
      const [next, expected] = [arena.vector(system.size), arena.vectorOf(u)];
      axpy(0.01, rateOf(system, system.terms, u), expected);
      expect(capabilities.eulerStep(0.3, 0.01, u, next)).toBe(true);
      expect(distance(next, expected)).toBeLessThan(1e-14);
      expected.values[system.size - 1] = Infinity;
      expect(capabilities.eulerStep(0.3, 0.01, expected, next)).toBe(false);
    },
  );
});

describe("spectral convection", () => {
  const system = systemOf({
    ...{ cells: [8, 7, 5], periodic: [0, 2], stencil: "spectral" },
    species: {
      u: { diffusion: 0.1, velocity: ["1 + y", "sin(x)", 2] },
      v: { velocity: [-1, "x*y", "z"], form: "advective", boundary: { default: { diffusiveInflux: 0 } } },
    },
  });
  const u = roughState(system);

  it("agrees with its matrix", () => {
    const [flow, product] = [system.terms[1], system.arena.vector(system.size)];
    flow.jacobian(0, u).multiplyAdd(1, u, product);
    expect(distance(rateOf(system, [flow], u), product)).toBeLessThan(1e-13);
  });

  it.each([
    ["solve", "multiplyAdd"],
    ["solveTransposed", "multiplyTransposedAdd"],
  ])("has a shifted %s", (solve, multiply) => {
    const solver = system.capabilities.shiftedSolve(system.terms, system.arena);
    const x = system.arena.vectorOf(u);
    for (const term of system.terms) term.jacobian(0, u)[multiply](-0.2, u, x);
    solver.shift(0.2);
    solver[solve](x, x);
    expect(distance(x, u)).toBeLessThan(1e-10);
  });
});

describe("transforms", () => {
  const solverFor = (species, options = {}) => {
    const system = systemOf({ cells: [8, 8], species, time: { start: 0, end: 100 }, ...options });
    return system.capabilities.shiftedSolve(
      system.terms.filter(({ tag }) => tag !== "reaction"),
      system.arena,
    );
  };
  const invasion = { u: { diffusion: 1, reaction: "u*(1 - u)", initial: "x < 0.2" } };

  it("give way to a sparse solve where diffusion is not separable", () => {
    expect(solverFor({ u: { diffusion: "1 + x" } })).toBeUndefined();
    expect(solverFor({ u: { diffusion: 1, velocity: [1, 0] } })).toBeUndefined();
    expect(solverFor({ u: { diffusion: 1, boundary: { left: { influx: "-u" } } } })).toBeUndefined();
    expect(solverFor({ u: { diffusion: 1, boundary: { left: { influx: "t" } } } })).toBeDefined();
  });

  it("are avoided where their noise would grow into a population", () => {
    expect(solverFor(invasion)).toBeUndefined();
    expect(solverFor(invasion, { transforms: "always" })).toBeDefined();
    expect(solverFor(invasion, { time: { start: 0, end: 1 } })).toBeDefined();
    expect(solverFor(invasion, { cells: [8] }).method).toBe("tridiagonal solves");
    expect(solverFor({ u: { ...invasion.u, reaction: "u^2 - u" } })).toBeDefined();
    expect(solverFor({ u: { diffusion: 1 } }, { transforms: "never" })).toBeUndefined();
  });

  it("bring a warning where they cannot be avoided", () => {
    const warnings = [];
    solverFor(invasion, { stencil: "spectral", warnings });
    expect(warnings).toEqual([expect.stringMatching(/^u starts at zero/)]);
  });
});

it.each([1, 2, 3, 15, 16, 17, 40])("an Euler step on rows of %i nodes notices any one overflow", (size) => {
  const species = { u: { diffusion: 1 }, v: { diffusion: 1e-300, reaction: "v^2" } };
  const system = systemOf({ cells: [size, 2], species });
  const [u, next] = [0, 1].map(() => system.arena.vector(system.size));
  const isFiniteWith = (value, at) => {
    u.values.fill(1)[at] = value;
    return system.capabilities.eulerStep(0, 1e-3, u, next);
  };
  for (let at = system.size / 2; at < system.size; at++)
    expect([isFiniteWith(1e200, at), isFiniteWith(1e100, at)]).toEqual([false, true]);
});
