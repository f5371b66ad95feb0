import { copyOfSquare, qrFailure, reduceToHessenberg, type Rows } from "./hessenberg.js";

export interface SymmetricEigenpair {
  readonly value: number;
  readonly vector: Float64Array;
}

const MOST_SWEEPS = 60;

/** The eigenvalues of a symmetric matrix in ascending order, with orthonormal vectors. */
export function symmetricEigenpairs(rows: Rows): SymmetricEigenpair[] {
  const a = copyOfSquare(rows);
  const vectors = reduceToHessenberg(a);
  const diagonal = Float64Array.from(a, (row, i) => row[i]);
  const beside = Float64Array.from(a, (_, i) => a[i + 1]?.[i] ?? 0);
  const negligible =
    (Number.EPSILON *
      diagonal.reduce((most, value, i) => Math.max(most, Math.abs(value), Math.abs(beside[i])), 0)) /
    4;
  for (let last = a.length - 1, sweeps = 0; last > 0;) {
    let first = last;
    while (first > 0 && Math.abs(beside[first - 1]) > negligible) first--;
    if (first === last) [last, sweeps] = [last - 1, 0];
    else if (sweeps++ < MOST_SWEEPS) sweep(diagonal, beside, vectors, first, last);
    else throw qrFailure();
  }
  return vectors.map((vector, i) => ({ value: diagonal[i], vector })).sort((p, q) => p.value - q.value);
}

/** One implicit QR step with Wilkinson's shift, on part of a tridiagonal matrix. */
function sweep(
  diagonal: Float64Array,
  beside: Float64Array,
  vectors: Float64Array[],
  first: number,
  last: number,
): void {
  const half = (diagonal[last - 1] - diagonal[last]) / 2;
  const corner = beside[last - 1];
  const shift = diagonal[last] - corner * (corner / (half + (half < 0 ? -1 : 1) * Math.hypot(half, corner)));
  let lead = diagonal[first] - shift;
  let bulge = beside[first];
  for (let k = first; k < last; k++) {
    const length = Math.hypot(lead, bulge);
    const [cos, sin] = length === 0 ? [1, 0] : [lead / length, bulge / length];
    if (k > first) beside[k - 1] = length;
    const mixed = sin * (diagonal[k + 1] - diagonal[k]) + 2 * cos * beside[k];
    diagonal[k] += sin * mixed;
    diagonal[k + 1] -= sin * mixed;
    lead = beside[k] = cos * mixed - beside[k];
    if (k + 1 < last) {
      bulge = sin * beside[k + 1];
      beside[k + 1] *= cos;
    }
    rotate(vectors[k], vectors[k + 1], cos, sin);
  }
}

function rotate(p: Float64Array, q: Float64Array, cos: number, sin: number): void {
  for (let i = 0; i < p.length; i++) {
    const kept = p[i];
    p[i] = cos * kept + sin * q[i];
    q[i] = cos * q[i] - sin * kept;
  }
}
