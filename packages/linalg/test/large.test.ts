import { automaticSolver, scale } from "@morphogen/linalg";
import { Arena } from "@morphogen/wasm";
import { describe, expect, it } from "vitest";
import { isTooLargeToFactorise } from "../src/iterative/is-large.js";
import { IterativeFactorisation } from "../src/iterative/iterative-factorisation.js";
import { addLaplacian, build, forEachEdge, laplacian, solutionError } from "./support.js";

const arena = Arena.create();
const CUBE = [20, 20, 20];

function iterative(matrix, blockSizes = [matrix.pattern.rows]) {
  let direct;
  const solver = new IterativeFactorisation(
    arena,
    blockSizes,
    () => (direct ??= automaticSolver.analyse(arena, matrix.pattern)),
  );
  solver.factorise(matrix);
  return solver;
}

describe("large problems", () => {
  it("are those with a large cross-section", () => {
    const solid = laplacian(arena, [60, 60, 60], 1);
    expect(automaticSolver.analyse(arena, solid.pattern).method).toBe("iterative");
    expect(isTooLargeToFactorise(laplacian(arena, [400, 400], 1).pattern)).toBe(false);
    expect(isTooLargeToFactorise(laplacian(arena, [30, 30, 30], 1).pattern)).toBe(false);
  });

  it.each([
    [16, 1],
    [40, -1],
  ])("take few multigrid iterations on %i³ cells, with the sign %i", (cells, sign) => {
    const matrix = laplacian(arena, [cells, cells, cells], 1 / cells ** 2);
    scale(sign, matrix.entries);
    const solver = iterative(matrix);
    expect(solutionError(arena, matrix, solver)).toBeLessThan(1e-8);
    expect(solver.method).toBe("CG with algebraic multigrid");
    expect(solver.iterations).toBeLessThan(20);
  });

  it("solve every coupled species well, whatever its unit", () => {
    const unit = (i) => (i < 8000 ? 1 : 1e-12);
    const matrix = build(arena, 16000, (add) => {
      for (const first of [0, 8000])
        addLaplacian((i, j, value) => add(first + i, first + j, value), CUBE, 0.01);
      for (let i = 0; i < 8000; i++) {
        add(i, 8000 + i, 0.05e12);
        add(8000 + i, i, -0.05e-12);
      }
    });
    const solver = iterative(matrix, [8000, 8000]);
    expect(solutionError(arena, matrix, solver, unit, (i) => 1 / unit(i))).toBeLessThan(1e-8);
    expect(solver.method).toBe("GMRES with algebraic multigrid");
  });

  it("take an incomplete factorisation for convection", () => {
    const matrix = build(arena, 8000, (add) => {
      addLaplacian(add, CUBE, 0.5);
      forEachEdge(CUBE, (i, j) => {
        add(j, j, 20);
        add(j, i, -20);
      });
    });
    const solver = iterative(matrix);
    expect(solutionError(arena, matrix, solver)).toBeLessThan(1e-8);
    expect(solver.method).toBe("GMRES with incomplete LU");
  });

  it("fall back on the direct solver when no iteration converges", () => {
    const matrix = laplacian(arena, [12, 12, 12], -4.321);
    const solver = iterative(matrix);
    expect(solutionError(arena, matrix, solver)).toBeLessThan(1e-8);
    expect(solver.method).toBe("sparse direct");
  });

  it("stop at the residual that rounding allows", () => {
    const solver = iterative(laplacian(arena, CUBE, 1e-7));
    const x = arena.vectorOf(Array.from({ length: 8000 }, (_, i) => 1e-7 * (1 + 1e-3 * (-1) ** i)));
    solver.solve(x, x);
    expect(solver.method).toBe("CG with algebraic multigrid");
    expect(x.values[0]).toBeCloseTo(1, 7);
  });

  it("are refused when singular", () => {
    expect(() => iterative(laplacian(arena, CUBE, 0))).toThrow(/singular/);
  });
});
