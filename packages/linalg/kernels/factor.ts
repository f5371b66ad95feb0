// Factorisations of dense matrices, which are stored by columns.
import { addMultiple, integer, real, realAt, setInteger, setReal, sumOfLanes } from "./parts/memory";

function swap(array: usize, first: i32, second: i32): void {
  const kept = real(array, first);
  setReal(array, first, real(array, second));
  setReal(array, second, kept);
}

function dot(count: i32, x: usize, y: usize): f64 {
  const end = ((count & ~1) as usize) << 3;
  let sum = f64x2.splat(0);
  for (let at: usize = 0; at < end; at += 16)
    sum = f64x2.add(sum, f64x2.mul(v128.load(x + at), v128.load(y + at)));
  return sumOfLanes(sum) + (count & 1 ? load<f64>(x + end) * load<f64>(y + end) : 0);
}

/** LU with row pivoting, in place. Returns the magnitude of the least pivot. */
export function factorLu(size: i32, a: usize, pivots: usize): f64 {
  let least = Infinity;
  for (let k = 0; k < size; k++) {
    const column = realAt(a, k * size);
    let best = k;
    for (let i = k + 1; i < size; i++) if (abs(real(column, i)) > abs(real(column, best))) best = i;
    setInteger(pivots, k, best);
    if (best != k) for (let j = 0; j < size; j++) swap(a, j * size + k, j * size + best);
    const pivot = real(column, k);
    least = min(least, abs(pivot));
    if (pivot == 0) return 0;
    for (let i = k + 1; i < size; i++) setReal(column, i, real(column, i) / pivot);
    for (let j = k + 1; j < size; j++)
      addMultiple(size - k - 1, -real(a, j * size + k), realAt(column, k + 1), realAt(a, j * size + k + 1));
  }
  return least;
}

/** Overwrites `count` right-hand sides with their solutions. */
export function solveLu(size: i32, a: usize, pivots: usize, count: i32, b: usize): void {
  for (let j = 0; j < count; j++) {
    const x = realAt(b, j * size);
    for (let k = 0; k < size; k++) swap(x, k, integer(pivots, k));
    for (let k = 0; k < size; k++)
      addMultiple(size - k - 1, -real(x, k), realAt(a, k * size + k + 1), realAt(x, k + 1));
    for (let k = size - 1; k >= 0; k--) {
      const value = real(x, k) / real(a, k * size + k);
      setReal(x, k, value);
      addMultiple(k, -value, realAt(a, k * size), x);
    }
  }
}

/** Projects one column out of all whose square norm in `squares` is positive, and renews those. */
export function projectOut(rows: i32, columns: i32, a: usize, pivot: i32, squares: usize): void {
  const direction = realAt(a, pivot * rows);
  const square = dot(rows, direction, direction);
  setReal(squares, pivot, 0);
  for (let j = 0; j < columns; j++) {
    if (real(squares, j) <= 0) continue;
    const column = realAt(a, j * rows);
    addMultiple(rows, -dot(rows, direction, column) / square, direction, column);
    setReal(squares, j, dot(rows, column, column));
  }
}

/** Turns column `k` of `factor` from one of the matrix into one of its Cholesky factor, and lowers `diagonal`. */
export function choleskyColumn(size: i32, factor: usize, k: i32, pivot: i32, diagonal: usize): void {
  const column = realAt(factor, k * size);
  for (let j = 0; j < k; j++)
    addMultiple(size, -real(factor, j * size + pivot), realAt(factor, j * size), column);
  const scale = 1 / sqrt(real(diagonal, pivot));
  for (let i = 0; i < size; i++) {
    const entry = scale * real(column, i);
    setReal(column, i, entry);
    setReal(diagonal, i, real(diagonal, i) - entry * entry);
  }
  setReal(diagonal, pivot, 0);
}
