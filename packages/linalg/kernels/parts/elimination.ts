// Partial factorisation of a dense square matrix that is stored by columns. Afterwards the multipliers of L lie
// below the diagonal, D·U on and above it, and the Schur complement in the trailing block.
import { addMultiple, integer, real, realAt, setInteger, setReal } from "./memory";
import { addProduct } from "./product";

const BLOCK = 32;

/** Takes the pivots `first` up to `last` out of the columns from `from` on. */
function updateTrailing(
  a: usize,
  size: i32,
  first: i32,
  last: i32,
  from: i32,
  symmetric: bool,
  scratch: usize,
): void {
  const top = symmetric ? from : last;
  if (last - first >= 4 && size - from >= 12) {
    const left = realAt(a, first * size + top);
    const above = realAt(a, from * size + first);
    const target = realAt(a, from * size + top);
    addProduct(
      size - top,
      size - from,
      last - first,
      -1,
      left,
      1,
      size,
      above,
      1,
      size,
      target,
      size,
      symmetric,
      scratch,
    );
    return;
  }
  for (let j = from; j < size; j++) {
    const row = symmetric ? j : top;
    for (let k = first; k < last; k++) {
      inline.always(
        addMultiple(size - row, -real(a, j * size + k), realAt(a, k * size + row), realAt(a, j * size + row)),
      );
    }
  }
}

/** L·D·Lᵀ on the lower triangle. Returns how many of the first `pivots` were positive, and stops at one that is not. */
export function eliminateSymmetric(a: usize, size: i32, pivots: i32, scratch: usize): i32 {
  for (let first = 0; first < pivots; first += BLOCK) {
    const last = min(first + BLOCK, pivots);
    for (let j = first; j < last; j++) {
      const column = realAt(a, j * size);
      for (let k = first; k < j; k++) {
        inline.always(addMultiple(size - j, -real(column, k), realAt(a, k * size + j), realAt(column, j)));
      }
      if (!(real(column, j) > 0)) return j;
      const inverse = 1 / real(column, j);
      for (let i = j + 1; i < size; i++) {
        setReal(a, i * size + j, real(column, i));
        setReal(column, i, real(column, i) * inverse);
      }
    }
    updateTrailing(a, size, first, last, last, true, scratch);
  }
  return pivots;
}

/** Swaps two rows or two columns, and their labels. */
function swapLines(a: usize, size: i32, line: i32, step: i32, labels: usize, i: i32, j: i32): void {
  if (i == j) return;
  for (let k = 0; k < size; k++) {
    const kept = real(a, i * line + k * step);
    setReal(a, i * line + k * step, real(a, j * line + k * step));
    setReal(a, j * line + k * step, kept);
  }
  const label = integer(labels, i);
  setInteger(labels, i, integer(labels, j));
  setInteger(labels, j, label);
}

/** The row below `candidates` to pivot on, the diagonal if it will do, or −1. */
function choosePivot(column: usize, size: i32, diagonal: i32, candidates: i32, threshold: f64): i32 {
  let best = diagonal;
  let largest: f64 = 0;
  for (let i = diagonal; i < size; i++) {
    const magnitude = abs(real(column, i));
    if (magnitude > largest) {
      largest = magnitude;
      if (i < candidates) best = i;
    }
  }
  if (largest == 0) return -1;
  if (abs(real(column, diagonal)) >= threshold * largest) return diagonal;
  return abs(real(column, best)) >= threshold * largest ? best : -1;
}

/**
 * LU with pivots from the first `candidates` rows and columns, each at least `threshold` times the largest entry
 * of its column. Returns how many it found; the other candidates follow them.
 */
export function eliminatePivoting(
  a: usize,
  size: i32,
  candidates: i32,
  threshold: f64,
  rowLabels: usize,
  columnLabels: usize,
  scratch: usize,
): i32 {
  let done = 0;
  let untried = candidates;
  while (done < untried) {
    const first = done;
    const blockEnd = min(first + BLOCK, untried);
    for (let live = blockEnd; done < live;) {
      const column = realAt(a, done * size);
      const row = choosePivot(column, size, done, candidates, threshold);
      if (row < 0) {
        swapLines(a, size, size, 1, columnLabels, done, --live);
        continue;
      }
      swapLines(a, size, 1, size, rowLabels, done, row);
      const inverse = 1 / real(column, done++);
      for (let i = done; i < size; i++) setReal(column, i, real(column, i) * inverse);
      for (let j = done; j < blockEnd; j++) {
        const other = realAt(a, j * size + done);
        inline.always(addMultiple(size - done, -real(other, -1), realAt(column, done), other));
      }
    }
    for (let j = blockEnd; j < size; j++) {
      for (let k = first + 1; k < done; k++) {
        const other = realAt(a, j * size + k);
        inline.always(addMultiple(done - k, -real(other, -1), realAt(a, (k - 1) * size + k), other));
      }
    }
    updateTrailing(a, size, first, done, blockEnd, false, scratch);
    for (let j = blockEnd - 1; j >= done; j--) swapLines(a, size, size, 1, columnLabels, j, --untried);
  }
  return done;
}
