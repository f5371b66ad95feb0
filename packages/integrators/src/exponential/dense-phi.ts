import { DenseLu } from "@morphogen/linalg";
import type { Arena } from "@morphogen/wasm";

/** A small square matrix, as a list of its columns. */
export type Columns = readonly Float64Array[];

const TAYLOR_TERMS = 10;
/** At this norm the Taylor series is exact to rounding. */
const SCALED_NORM = 0.125;

export function times(matrix: Columns, x: Float64Array): Float64Array {
  const out = new Float64Array(x.length);
  for (let j = 0; j < x.length; j++) {
    const [column, factor] = [matrix[j], x[j]];
    if (factor !== 0) for (let i = 0; i < out.length; i++) out[i] += factor * column[i];
  }
  return out;
}

export function identity(size: number): Columns {
  return Array.from({ length: size }, (_, j) => new Float64Array(size).fill(1, j, j + 1));
}

export function inverse(arena: Arena, matrix: Columns): Columns {
  const size = matrix.length;
  return arena.withScratch((scratch) => {
    const [entries, result] = [matrix, identity(size)].map((columns) =>
      scratch.vectorOf(Float64Array.from(columns.flatMap((column) => [...column]))),
    );
    new DenseLu(scratch, size, entries).solve(result);
    return matrix.map((_, j) => result.values.slice(j * size, (j + 1) * size));
  });
}

export function oneNorm(matrix: Columns): number {
  return Math.max(...matrix.map((column) => column.reduce((sum, entry) => sum + Math.abs(entry), 0)));
}

/** exp(X) − I by scaling and squaring. Without the I, slow modes keep their digits. */
function exponentialLessOne(matrix: Columns): Columns {
  const squarings = Math.max(0, Math.ceil(Math.log2(oneNorm(matrix) / SCALED_NORM)));
  if (!Number.isFinite(squarings)) return matrix.map((column) => column.map(() => NaN));
  const scaled = matrix.map((column) => column.map((entry) => entry / 2 ** squarings));
  let result: Columns = scaled.map((column) => {
    let sum = column;
    for (let k = TAYLOR_TERMS; k > 1; k--) sum = times(scaled, sum).map((entry, i) => column[i] + entry / k);
    return sum;
  });
  for (let round = 0; round < squarings; round++) {
    const half = result;
    result = half.map((column) => times(half, column).map((entry, i) => entry + 2 * column[i]));
  }
  return result;
}

/** Σ weights[k − 1]·φₖ(X)·w, from the exponential of X bordered by w (Sidje, 1998). */
export function phiSum(matrix: Columns, w: Float64Array, weights: readonly number[]): Float64Array {
  const size = matrix.length;
  const bordered = Array.from({ length: size + weights.length }, (_, j) => {
    const column = new Float64Array(size + weights.length);
    if (j > size) column[j - 1] = 1;
    else column.set(matrix[j] ?? w);
    return column;
  });
  const phis = exponentialLessOne(bordered).slice(size);
  return w.map((_, i) => weights.reduce((sum, weight, k) => sum + weight * phis[k][i], 0));
}
