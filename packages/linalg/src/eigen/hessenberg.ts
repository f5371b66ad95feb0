import { NumericalError } from "../errors.js";

/** A small dense matrix, outside any arena. */
export type Rows = readonly ArrayLike<number>[];

export function copyOfSquare(rows: Rows): Float64Array[] {
  const copy = rows.map((row) => Float64Array.from(row));
  if (copy.some((row) => row.length !== copy.length)) throw new RangeError("The matrix must be square");
  const row = copy.findIndex((entries) => !entries.every(Number.isFinite));
  if (row >= 0) throw new NumericalError("not-finite", "The matrix has an entry that is not finite", row);
  return copy;
}

/** M ← (I − 2vvᵀ)·M, for a unit vector that is zero before `first`. */
function reflectRows(matrix: Float64Array[], v: Float64Array, first: number): void {
  const size = v.length;
  const sums = new Float64Array(size);
  for (let i = first; i < size; i++) {
    const row = matrix[i];
    for (let j = 0; j < size; j++) sums[j] += v[i] * row[j];
  }
  for (let i = first; i < size; i++) {
    const row = matrix[i];
    for (let j = 0; j < size; j++) row[j] -= 2 * v[i] * sums[j];
  }
}

/**
 * Turns A into Qᵀ·A·Q, which is zero below its subdiagonal, by Householder reflections.
 * Returns the columns of Q.
 */
export function reduceToHessenberg(a: Float64Array[]): Float64Array[] {
  const size = a.length;
  const basis = a.map((_, i) => new Float64Array(size).fill(1, i, i + 1));
  for (let first = 1; first < size - 1; first++) {
    const v = Float64Array.from(a, (row, i) => (i < first ? 0 : row[first - 1]));
    if (v.every((value, i) => i === first || value === 0)) continue;
    v[first] += (v[first] < 0 ? -1 : 1) * Math.hypot(...v);
    const length = Math.hypot(...v);
    for (let i = first; i < size; i++) v[i] /= length;
    reflectRows(a, v, first);
    reflectRows(basis, v, first);
    for (const row of a) {
      let sum = 0;
      for (let j = first; j < size; j++) sum += row[j] * v[j];
      for (let j = first; j < size; j++) row[j] -= 2 * sum * v[j];
    }
    for (let i = first + 1; i < size; i++) a[i][first - 1] = 0;
  }
  return basis;
}

export function qrFailure(): NumericalError {
  return new NumericalError("not-converged", "The QR iteration for eigenvalues did not converge");
}
