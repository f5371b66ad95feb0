// Scalings of square matrices in compressed rows.
import { integer, real, setReal } from "./parts/memory";

function positionOf(rowStart: usize, column: usize, row: i32, wanted: i32): i32 {
  let low = integer(rowStart, row);
  let high = integer(rowStart, row + 1);
  while (low < high) {
    const middle = (low + high) >>> 1;
    const found = integer(column, middle);
    if (found == wanted) return middle;
    if (found < wanted) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** A power of two within a factor of two below `value`. Scaling by it rounds nothing. */
function powerOfTwo(value: f64): f64 {
  return reinterpret<f64>(reinterpret<u64>(value) & 0x7ff0000000000000);
}

/**
 * Finds scales that bring the diagonal near 1, and returns whether the matrix is symmetric to rounding with a
 * diagonal of one sign. `groupOf`, unless it is 0, gives each unknown's species. Between two species an entry is small
 * only by their units, so it must match its mirror image however small it is.
 */
export function scaleSymmetric(
  size: i32,
  rowStart: usize,
  column: usize,
  entries: usize,
  rows: usize,
  columns: usize,
  groupOf: usize,
): bool {
  let sign: f64 = 0;
  for (let i = 0; i < size; i++) {
    const at = positionOf(rowStart, column, i, i);
    if (at < 0) return false;
    if (i == 0) sign = copysign<f64>(1, real(entries, at));
    const diagonal = sign * real(entries, at);
    if (!(diagonal > 0)) return false;
    setReal(columns, i, powerOfTwo(1 / sqrt(diagonal)));
    setReal(rows, i, sign * real(columns, i));
  }
  for (let i = 0; i < size; i++) {
    for (let k = integer(rowStart, i); k < integer(rowStart, i + 1); k++) {
      const j = integer(column, k);
      const mirror = positionOf(rowStart, column, j, i);
      const difference = real(entries, k) - (mirror < 0 ? 0 : real(entries, mirror));
      if (!(abs(difference) * real(columns, i) * real(columns, j) <= 1e-15)) return false;
      const joinsSpecies = groupOf != 0 && integer(groupOf, i) != integer(groupOf, j);
      if (joinsSpecies && abs(difference) > 1e-13 * abs(real(entries, k))) return false;
    }
  }
  return true;
}

/**
 * Scales rows and columns in turn until the magnitudes in each add up to about 1 (Sinkhorn and Knopp, 1967),
 * starting from the scales in `columns`. Returns a row or column that is zero, or −1.
 */
export function balance(
  size: i32,
  rowStart: usize,
  column: usize,
  entries: usize,
  rows: usize,
  columns: usize,
  sums: usize,
  sweeps: i32,
  slack: f64,
): i32 {
  for (let balanced = false; !balanced && sweeps > 0; sweeps--) {
    for (let j = 0; j < size; j++) setReal(sums, j, 0);
    for (let i = 0; i < size; i++) {
      const start = integer(rowStart, i);
      const end = integer(rowStart, i + 1);
      let sum: f64 = 0;
      for (let k = start; k < end; k++) sum += abs(real(entries, k)) * real(columns, integer(column, k));
      const scale = 1 / sum;
      if (!isFinite(scale)) return i;
      setReal(rows, i, powerOfTwo(scale));
      for (let k = start; k < end; k++) {
        const j = integer(column, k);
        setReal(sums, j, real(sums, j) + scale * abs(real(entries, k)));
      }
    }
    balanced = true;
    for (let j = 0; j < size; j++) {
      const scale = 1 / real(sums, j);
      if (!isFinite(scale)) return j;
      if (abs(real(sums, j) * real(columns, j) - 1) > slack) balanced = false;
      setReal(columns, j, scale);
    }
  }
  for (let j = 0; j < size; j++) setReal(columns, j, powerOfTwo(real(columns, j)));
  return -1;
}

/** Writes the largest magnitude of each pair of groups into a dense matrix, by rows. */
export function groupMaxima(
  size: i32,
  rowStart: usize,
  column: usize,
  entries: usize,
  groupOf: usize,
  groups: i32,
  out: usize,
): void {
  for (let k = 0; k < groups * groups; k++) setReal(out, k, 0);
  for (let i = 0; i < size; i++) {
    for (let k = integer(rowStart, i); k < integer(rowStart, i + 1); k++) {
      const at = integer(groupOf, i) * groups + integer(groupOf, integer(column, k));
      if (abs(real(entries, k)) > real(out, at)) setReal(out, at, abs(real(entries, k)));
    }
  }
}

export function applyScales(
  size: i32,
  rowStart: usize,
  column: usize,
  entries: usize,
  rows: usize,
  columns: usize,
  out: usize,
): void {
  for (let i = 0; i < size; i++) {
    for (let k = integer(rowStart, i); k < integer(rowStart, i + 1); k++) {
      setReal(out, k, real(rows, i) * real(entries, k) * real(columns, integer(column, k)));
    }
  }
}
