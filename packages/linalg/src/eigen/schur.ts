import {
  complex,
  conjugate,
  entry,
  magnitude,
  minus,
  plus,
  scaled,
  setEntry,
  squareRoot,
  times,
} from "./complex.js";
import type { Complex, ComplexVector } from "./complex.js";
import { qrFailure } from "./hessenberg.js";

const MOST_SWEEPS = 300;

/** (p, q) ← (c·p + s·q, c̄·q − s̄·p), on entry i of one vector and entry j of another. */
function rotate(p: ComplexVector, i: number, q: ComplexVector, j: number, c: Complex, s: Complex): void {
  const [pRe, pIm, qRe, qIm] = [p.real[i], p.imaginary[i], q.real[j], q.imaginary[j]];
  p.real[i] = c.real * pRe - c.imaginary * pIm + s.real * qRe - s.imaginary * qIm;
  p.imaginary[i] = c.real * pIm + c.imaginary * pRe + s.real * qIm + s.imaginary * qRe;
  q.real[j] = c.real * qRe + c.imaginary * qIm - s.real * pRe - s.imaginary * pIm;
  q.imaginary[j] = c.real * qIm - c.imaginary * qRe - s.real * pIm + s.imaginary * pRe;
}

/** The eigenvalue of the last 2×2 block that is nearer to its corner. */
function wilkinsonShift(h: readonly ComplexVector[], last: number): Complex {
  const corner = entry(h[last], last);
  const half = scaled(0.5, minus(entry(h[last - 1], last - 1), corner));
  const root = squareRoot(plus(times(half, half), times(entry(h[last - 1], last), entry(h[last], last - 1))));
  const [a, b] = [plus(half, root), minus(half, root)];
  return plus(corner, magnitude(a) < magnitude(b) ? a : b);
}

function sweep(
  h: readonly ComplexVector[],
  basis: readonly ComplexVector[],
  first: number,
  last: number,
  shift: Complex,
): void {
  for (let k = first; k < last; k++) {
    const column = Math.max(first, k - 1);
    const lead = k === first ? minus(entry(h[k], k), shift) : entry(h[k], column);
    const bulge = entry(h[k + 1], column);
    const length = Math.hypot(magnitude(lead), magnitude(bulge));
    if (length === 0) continue;
    const [c, s] = [scaled(1 / length, lead), scaled(1 / length, bulge)];
    const [rowC, rowS] = [conjugate(c), conjugate(s)];
    for (let j = column; j < h.length; j++) rotate(h[k], j, h[k + 1], j, rowC, rowS);
    if (k > first) setEntry(h[k + 1], column, complex(0));
    for (let i = 0; i <= Math.min(k + 2, last); i++) rotate(h[i], k, h[i], k + 1, c, s);
    for (let i = 0; i < basis.length; i++) rotate(basis[k], i, basis[k + 1], i, c, s);
  }
}

/** Makes the rows of a Hessenberg matrix triangular by complex QR steps, and turns the basis vectors with them. */
export function reduceToSchur(h: readonly ComplexVector[], basis: readonly ComplexVector[]): void {
  const size = (i: number, j: number): number => magnitude(entry(h[i], j));
  for (let last = h.length - 1, sweeps = 0; last > 0;) {
    // Beside zero eigenvalues nothing is small, so a slow iteration compares with the whole matrix, of size 1.
    const floor = sweeps > 30 ? 1 : Number.EPSILON;
    let first = last;
    while (
      first > 0 &&
      size(first, first - 1) > Number.EPSILON * (size(first, first) + size(first - 1, first - 1) + floor)
    )
      first--;
    if (first > 0) setEntry(h[first], first - 1, complex(0));
    if (first === last) {
      [last, sweeps] = [last - 1, 0];
      continue;
    }
    if (++sweeps > MOST_SWEEPS) throw qrFailure();
    const nudge = sweeps % 10 === 0 ? size(last, last - 1) : 0;
    sweep(h, basis, first, last, plus(wilkinsonShift(h, last), complex(0.75 * nudge, 0.4 * nudge)));
  }
}
