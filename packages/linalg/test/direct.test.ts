import { automaticSolver, matrixFromTriplets, scale } from "@morphogen/linalg";
import { Arena } from "@morphogen/wasm";
import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { planElimination } from "../src/direct/plan.js";
import { addLaplacian, build, forEachEdge, laplacian, randomNumbers, solutionError } from "./support.js";

const arena = Arena.create();

function factorised(matrix, blockSizes) {
  const solver = automaticSolver.analyse(arena, matrix.pattern, { blockSizes });
  solver.factorise(matrix);
  return solver;
}

function failureOf(matrix, blockSizes) {
  try {
    factorised(matrix, blockSizes);
  } catch (error) {
    return error;
  }
}

describe("triplets", () => {
  it("are sorted and added up", () => {
    const { pattern, entries } = matrixFromTriplets(arena, 3, 4, {
      row: [2, 0, 2, 2],
      column: [3, 1, 1, 3],
      value: [1, 2, 0, 4],
    });
    expect([...pattern.rowStart.values]).toEqual([0, 1, 1, 3]);
    expect([...pattern.column.values]).toEqual([1, 1, 3]);
    expect([...entries.values]).toEqual([2, 0, 5]);
  });

  it("must lie inside the matrix", () => {
    expect(() => matrixFromTriplets(arena, 1, 1, { row: [0], column: [1], value: [1] })).toThrow(/outside/);
  });
});

describe("the automatic solver", () => {
  it.each([[[2]], [[3000]], [[61, 47]], [[13, 12, 11]]])(
    "takes Cholesky for diffusion on %j, of either sign",
    (shape) => {
      const matrix = laplacian(arena, shape, 0.1);
      for (const sign of [1, -1]) {
        scale(sign, matrix.entries);
        const solver = factorised(matrix);
        expect(solver.method).toBe("sparse Cholesky");
        expect(solutionError(arena, matrix, solver)).toBeLessThan(1e-12);
      }
    },
  );

  it("falls back to LU for a symmetric matrix that is indefinite", () => {
    const matrix = laplacian(arena, [40, 37], -1.234);
    const solver = factorised(matrix);
    expect(solver.method).toBe("sparse LU");
    expect(solutionError(arena, matrix, solver)).toBeLessThan(1e-9);
  });

  it("solves unsymmetric patterns whose large entries lie anywhere", () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 300 }), fc.nat(), (size, seed) => {
        const random = randomNumbers(seed);
        const keys = Array.from({ length: size }, random);
        const large = keys.map((_, i) => i).sort((a, b) => keys[a] - keys[b]);
        const matrix = build(arena, size, (add) => {
          for (let row = 0; row < size; row++) {
            add(row, large[row], 3);
            for (let k = 0; k < 2; k++) add(row, Math.floor((size * (random() + 1)) / 2), random());
          }
        });
        expect(solutionError(arena, matrix, factorised(matrix))).toBeLessThan(1e-10);
      }),
    );
  });

  it("cuts a large tree into branches, and solves with pivots that they leave to the trunk", () => {
    const matrix = laplacian(arena, [110, 97], -3.99);
    expect(planElimination(arena, matrix.pattern).branches.length).toBeGreaterThan(3);
    const solver = factorised(matrix);
    expect(solver.method).toBe("sparse LU");
    expect(solutionError(arena, matrix, solver)).toBeLessThan(1e-8);
  });

  it("solves when the branches are separate parts, and leave no trunk", () => {
    const cells = 50 * 50;
    const matrix = build(arena, 5 * cells, (add) => {
      for (let first = 0; first < 5 * cells; first += cells)
        addLaplacian((i, j, value) => add(first + i, first + j, value), [50, 50], 0.1);
    });
    expect(planElimination(arena, matrix.pattern).trunk.room.factor).toBe(0);
    expect(solutionError(arena, matrix, factorised(matrix))).toBeLessThan(1e-12);
  });

  it.each([30, 90])("solves a saddle-point system on %i² cells", (side) => {
    const cells = side * side;
    let size = cells;
    forEachEdge([side, side], () => size++);
    const matrix = build(arena, size, (add) => {
      let flux = cells;
      forEachEdge([side, side], (i, j) => {
        add(flux, flux, 1);
        for (const [cell, sign] of [
          [i, 1],
          [j, -1],
        ]) {
          add(flux, cell, sign);
          add(cell, flux, sign);
        }
        flux++;
      });
      add(0, 0, -1);
    });
    expect(solutionError(arena, matrix, factorised(matrix, [cells, size - cells]))).toBeLessThan(1e-9);
  });

  it.each([[[1]], [[25, 25]]])(
    "is as accurate on %j when the species have wildly different units",
    (shape) => {
      const cells = shape.reduce((a, b) => a * b);
      const unit = (i) => [1e-12, 1, 1e15][Math.floor(i / cells)];
      const random = randomNumbers(1);
      const matrix = build(arena, 3 * cells, (add) => {
        const addScaled = (i, j, value) => add(i, j, (value * unit(i)) / unit(j));
        for (let species = 0; species < 3; species++) {
          const first = species * cells;
          addLaplacian((i, j, value) => addScaled(first + i, first + j, value), shape, 1);
          for (let i = 0; i < cells; i += 2)
            addScaled(first + i, (first + cells + i) % (3 * cells), random());
        }
      });
      const solver = factorised(matrix, [cells, cells, cells]);
      expect(solutionError(arena, matrix, solver, unit, (i) => 1 / unit(i))).toBeLessThan(1e-12);
    },
  );

  it("is right or refuses where pivots grow exponentially", () => {
    for (const size of [20, 50, 90]) {
      const matrix = build(arena, size, (add) => {
        for (let i = 0; i < size; i++) {
          for (let j = 0; j < size; j++) add(i, j, i === j || j === size - 1 ? 1 : j < i ? -1 : 0);
        }
      });
      expect(solutionError(arena, matrix, factorised(matrix))).toBeLessThan(1e-10);
    }
  });

  it("gives each uncoupled species its own method", () => {
    const matrix = build(arena, 300, (add) => {
      addLaplacian(add, [10, 10], 1);
      for (let i = 100; i < 200; i++) add(i, i, i);
      addLaplacian((i, j, value) => add(200 + i, 200 + j, i < j ? value / 2 : value), [10, 10], 1);
    });
    const solver = factorised(matrix, [100, 100, 100]);
    expect(solver.method).toBe("sparse Cholesky and diagonal and sparse LU");
    expect(solutionError(arena, matrix, solver)).toBeLessThan(1e-13);
  });

  it.each([[[2]], [[7]], [[5000]], [[50, 50]], [[9, 9, 9]]])(
    "finds closed diffusion on %j singular",
    (shape) => {
      for (let seed = 0; seed < 10; seed++) {
        const random = randomNumbers(seed);
        const error = failureOf(laplacian(arena, shape, 0, () => 10 ** ((seed / 3) * random())));
        expect(error).toMatchObject({ failure: "singular", row: expect.any(Number) });
      }
    },
  );

  it("solves a matrix that is merely ill-conditioned", () => {
    const matrix = laplacian(arena, [50, 50], 1e-11);
    expect(solutionError(arena, matrix, factorised(matrix))).toBeLessThan(1e-4);
  });

  it("names a row of the species that is singular, empty or not finite", () => {
    const withSecond = (fill) =>
      build(arena, 200, (add) => {
        addLaplacian(add, [100], 1);
        fill((i, j, value) => add(100 + i, 100 + j, value));
      });
    expect(
      failureOf(
        withSecond((add) => addLaplacian(add, [100], 0)),
        [100, 100],
      ).row,
    ).toBeGreaterThanOrEqual(100);
    expect(
      failureOf(
        withSecond((add) => addLaplacian(add, [99], 1)),
        [100, 100],
      ),
    ).toMatchObject({ failure: "singular", row: 199 });
    expect(failureOf(withSecond((add) => add(5, 5, NaN)))).toMatchObject({ failure: "not-finite", row: 105 });
  });

  it("allocates nothing to factorise again", () => {
    const matrix = laplacian(arena, [20, 20], -1.234);
    const solver = factorised(matrix);
    const allocate = vi.spyOn(Arena.prototype, "allocate");
    solver.factorise(matrix);
    expect(allocate).not.toHaveBeenCalled();
    allocate.mockRestore();
  });
});

describe("the ordering", () => {
  const fill = (matrix) => {
    const { trunk, branches } = planElimination(arena, matrix.pattern);
    return [trunk, ...branches].reduce((sum, { room }) => sum + room.factor, 0) / matrix.pattern.rows;
  };

  it("keeps a chain banded, also with an unknown that is joined to all", () => {
    const matrix = build(arena, 10001, (add) => {
      addLaplacian(add, [10000], 1);
      for (let i = 0; i <= 10000; i++) add(10000, i, 1);
    });
    expect(fill(matrix)).toBeLessThan(4.5);
  });

  it("gives a square far less fill than its band", () => {
    expect(fill(laplacian(arena, [150, 150], 1))).toBeLessThan(30);
  });
});
