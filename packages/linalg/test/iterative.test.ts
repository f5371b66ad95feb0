import { gmres, maxNorm, Newton, scale } from "@morphogen/linalg";
import { Arena } from "@morphogen/wasm";
import { describe, expect, it } from "vitest";
import { conjugateGradient } from "../src/krylov/conjugate-gradient.js";
import { laplacian, largestDifference, randomNumbers } from "./support.js";

const arena = Arena.create();

describe.each([
  ["CG", conjugateGradient, 1],
  ["GMRES", gmres, 0.5],
])("%s", (_, method, skew) => {
  const matrix = laplacian(arena, [20, 15], 0.1);
  matrix.entries.values[1] *= skew;
  const operator = (x, out) => {
    out.values.fill(0);
    matrix.multiplyAdd(1, x, out);
  };
  const exact = arena.vectorOf(Array.from({ length: 300 }, randomNumbers(1)));
  const b = arena.vector(300);
  operator(exact, b);

  it.each([undefined, (x, out) => scale(0.25, x, out)])("converges", (preconditioner) => {
    const x = arena.vector(300);
    method(arena, 300).solve(operator, b, x, preconditioner);
    expect(largestDifference(x.values, exact.values)).toBeLessThan(1e-7);
  });

  it("gives zero for a zero right side", () => {
    const x = arena.vectorOf(exact);
    method(arena, 300).solve(operator, arena.vector(300), x);
    expect(maxNorm(x)).toBe(0);
  });

  it("throws when it runs out of iterations", () => {
    expect(() => method(arena, 300, { maxIterations: 3 }).solve(operator, b, arena.vector(300))).toThrow(
      /did not converge/,
    );
  });
});

describe("Newton's method", () => {
  function root(f, slope, start) {
    const u = arena.vectorOf([start]);
    const problem = {
      residual: (at, out) => out.values.set([f(at.values[0])]),
      linearise(at) {
        const inverse = 1 / slope(at.values[0]);
        return { solve: (b, x) => scale(inverse, b, x) };
      },
      norm: (change) => maxNorm(change) / 1e-10,
    };
    new Newton(arena, 1).solve(problem, u);
    return u.values[0];
  }

  it("damps steps that would diverge or leave the domain", () => {
    expect(root(Math.atan, (x) => 1 / (1 + x * x), 30)).toBeCloseTo(0, 12);
    expect(root(Math.log, (x) => 1 / x, 100)).toBeCloseTo(1, 12);
  });

  it("throws where there is no root", () => {
    expect(() =>
      root(
        (x) => x * x + 1,
        (x) => 2 * x,
        0.7,
      ),
    ).toThrow(/Newton's method/);
  });
});
