import { eigenvalues, nearestEigenpairs, symmetricEigenpairs } from "@morphogen/linalg";
import { Arena } from "@morphogen/wasm";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { eigenpairs } from "../src/eigen/general.js";
import { addLaplacian, build, laplacian, largestDifference, randomNumbers } from "./support.js";

const arena = Arena.create();
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Small whole entries make repeated and defective eigenvalues common. */
const matrices = fc
  .tuple(fc.integer({ min: 1, max: 12 }), fc.nat(), fc.constantFrom(0.6, 1, 1000))
  .map(([size, seed, range]) => {
    const random = randomNumbers(seed);
    return Array.from({ length: size }, () =>
      Array.from({ length: size }, () => Math.round(range * random()) / range),
    );
  });

describe("dense eigen-solvers", () => {
  it("give a symmetric matrix an orthonormal basis", () => {
    fc.assert(
      fc.property(matrices, (any) => {
        const rows = any.map((row, i) => row.map((value, j) => value + any[j][i]));
        const pairs = symmetricEigenpairs(rows);
        pairs.forEach(({ value, vector }, k) => {
          expect(
            largestDifference(
              rows.map((row) => dot(row, vector)),
              vector.map((entry) => value * entry),
            ),
          ).toBeLessThan(1e-12);
          expect(
            largestDifference(
              pairs.map((other) => dot(other.vector, vector)),
              pairs.map((_, j) => Number(j === k)),
            ),
          ).toBeLessThan(1e-13);
        });
      }),
    );
  });

  it("give any matrix eigenvalues with its trace, and vectors with small residuals", () => {
    fc.assert(
      fc.property(matrices, (rows) => {
        const trace = rows.reduce((sum, row, i) => sum + row[i], 0);
        expect(eigenvalues(rows).reduce((sum, { real }) => sum + real, 0)).toBeCloseTo(trace, 11);
        const random = randomNumbers(1);
        const simple = rows.map((row) => row.map((value) => value + 0.01 * random()));
        for (const { value, vector } of eigenpairs(simple)) {
          const expected = vector.real.map(
            (entry, i) => value.real * entry - value.imaginary * vector.imaginary[i],
          );
          expect(
            largestDifference(
              simple.map((row) => dot(row, vector.real)),
              expected,
            ),
          ).toBeLessThan(1e-11);
        }
      }),
    );
  });

  it("are not misled by units, nor stalled by a cycle", () => {
    const [first, second] = eigenvalues([
      [1, -2e12],
      [2e-12, 1],
    ]);
    expect(largestDifference([first.real, first.imaginary, second.imaginary], [1, 2, -2])).toBeLessThan(
      1e-14,
    );
    const cycle = eigenvalues([
      [0, 1, 0],
      [0, 0, 1],
      [1, 0, 0],
    ]);
    expect(
      largestDifference(
        cycle.map(({ real }) => real),
        [1, -0.5, -0.5],
      ),
    ).toBeLessThan(1e-14);
    expect(cycle[0].imaginary).toBe(0);
  });
});

describe("the shift-invert solver", () => {
  const line = (k, n) => 4 * Math.sin((Math.PI * k) / (2 * n)) ** 2;

  it.each([true, false])("finds the repeated eigenvalues of a cube, with symmetric: %s", (symmetric) => {
    const mass = build(arena, 512, (add) => Array.from({ length: 512 }, (_, i) => add(i, i, 2)));
    const pairs = nearestEigenpairs(arena, laplacian(arena, [8, 8, 8], 0), {
      mass,
      shift: -0.05,
      count: 8,
      symmetric,
    });
    const expected = [0, 1, 1, 1, 2, 2, 2, 3].map((axes) => (axes * line(1, 8)) / 2);
    expect(
      largestDifference(
        pairs.map(({ value }) => value.real),
        expected,
      ),
    ).toBeLessThan(1e-9);
  });

  it("finds complex pairs", () => {
    const matrix = build(arena, 200, (add) => {
      for (const first of [0, 100]) addLaplacian((i, j, value) => add(first + i, first + j, value), [100], 0);
      for (let i = 0; i < 100; i++) {
        add(i, 100 + i, 0.01);
        add(100 + i, i, -0.01);
      }
    });
    const values = nearestEigenpairs(arena, matrix, { shift: 0, count: 4 }).map(({ value }) => value);
    expect(
      largestDifference(
        values.map(({ real }) => real),
        [0, 0, line(1, 100), line(1, 100)],
      ),
    ).toBeLessThan(1e-10);
    expect(
      largestDifference(
        values.map(({ imaginary }) => Math.abs(imaginary)),
        Array(4).fill(0.01),
      ),
    ).toBeLessThan(1e-10);
  });
});
