import { Arena } from "@morphogen/wasm";
import fc from "fast-check";
import { expect, it } from "vitest";
import { choleskyPivots, DenseLu, qrPivots } from "../src/index.js";

const arena = Arena.create();
const squares = fc
  .integer({ min: 1, max: 9 })
  .chain((size) =>
    fc.array(fc.integer({ min: -99, max: 99 }), { minLength: size * size, maxLength: size * size }),
  );

it("inverts a matrix by LU, unless that is singular", () => {
  const inverts = (entries) => {
    const size = Math.sqrt(entries.length);
    const factors = new DenseLu(arena, size, arena.vectorOf(entries));
    fc.pre(factors.condition < 1e6);
    const product = arena.vectorOf(entries);
    factors.solve(product);
    product.values.forEach((value, at) => expect(value).toBeCloseTo(Number(at % (size + 1) === 0), 7));
  };
  fc.assert(fc.property(squares, inverts));
  expect(new DenseLu(arena, 2, arena.vectorOf([1, 2, 2, 4])).condition).toBe(Infinity);
});

it("picks the same pivots by QR of A as by Cholesky of AᵀA, and stops at the rank", () => {
  const columns = [
    [1, 0, 0],
    [3, 4, 0],
    [3, 3.9, 0],
    [0, 0, 2],
    [0, 0, 1],
  ];
  const gram = columns.map((a) => columns.map((b) => a.reduce((sum, x, at) => sum + x * b[at], 0)));
  const implicit = {
    diagonal: Float64Array.from(gram, (row, at) => row[at]),
    column: (at, out) => out.set(gram[at]),
  };
  expect([...qrPivots(arena, { rows: 3, columns: 5, entries: arena.vectorOf(columns.flat()) }, 5)]).toEqual([
    1, 3, 0,
  ]);
  expect([...choleskyPivots(arena, implicit, 5)]).toEqual([1, 3, 0]);
});
