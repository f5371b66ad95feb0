import {
  complex,
  conjugate,
  entry,
  magnitude,
  minus,
  over,
  plus,
  scaled,
  setEntry,
  times,
} from "./complex.js";
import type { Complex, ComplexVector } from "./complex.js";
import { copyOfSquare, reduceToHessenberg, type Rows } from "./hessenberg.js";
import { reduceToSchur } from "./schur.js";

export interface Eigenpair {
  readonly value: Complex;
  readonly vector: ComplexVector;
}

/** The eigenvalues of a real matrix, the largest real part first. */
export function eigenvalues(rows: Rows): Complex[] {
  return decompose(rows, false).values.sort(byRealPart);
}

/** As `eigenvalues`, with vectors of length 1 whose largest entry is real. */
export function eigenpairs(rows: Rows): Eigenpair[] {
  const { values, triangle, basis, units } = decompose(rows, true);
  return values
    .map((value, k) => ({
      value,
      vector: normalised(combination(basis, triangleVector(triangle, k)), units),
    }))
    .sort((p, q) => byRealPart(p.value, q.value));
}

function byRealPart(a: Complex, b: Complex): number {
  return b.real - a.real || b.imaginary - a.imaginary;
}

interface Decomposition {
  readonly values: Complex[];
  readonly triangle: readonly ComplexVector[];
  readonly basis: readonly ComplexVector[];
  readonly units: Float64Array;
}

function decompose(rows: Rows, withVectors: boolean): Decomposition {
  const a = copyOfSquare(rows);
  const units = balance(a);
  const size = Math.max(...a.map((row) => Math.hypot(...row)));
  const unit = size > 0 ? 2 ** Math.round(Math.log2(size)) : 1;
  const scaledRows = a.map((row) => row.map((value) => value / unit));
  const complexified = (real: Float64Array): ComplexVector => ({
    real,
    imaginary: new Float64Array(real.length),
  });
  const reflections = reduceToHessenberg(scaledRows);
  const basis = withVectors ? reflections.map(complexified) : [];
  const triangle = scaledRows.map(complexified);
  reduceToSchur(triangle, basis);
  const values = pairUp(triangle.map(entry)).map((value) => scaled(unit, value));
  return { values, triangle, basis, units };
}

/** Removes the rounding that keeps the spectrum from being its own mirror image. A value with no partner is real. */
function pairUp(values: Complex[]): Complex[] {
  const free = new Set(values.keys());
  for (const k of free) {
    const distance = (other: number): number => magnitude(minus(values[other], conjugate(values[k])));
    const partner = [...free].reduce((best, other) => (distance(other) < distance(best) ? other : best));
    values[k] = scaled(0.5, plus(values[k], conjugate(values[partner])));
    if (partner !== k) values[partner] = conjugate(values[k]);
    free.delete(k);
    free.delete(partner);
  }
  return values;
}

/** Rescales the unknowns until rows and columns have like sizes (Parlett and Reinsch, 1969). Returns their units. */
function balance(a: Float64Array[]): Float64Array {
  const units = new Float64Array(a.length).fill(1);
  for (let changed = true, sweeps = 0; changed && sweeps < 100; sweeps++) {
    changed = false;
    a.forEach((row, i) => {
      const across = row.reduce((sum, value) => sum + Math.abs(value), 0);
      const down = a.reduce((sum, other) => sum + Math.abs(other[i]), 0);
      if (across === 0 || down === 0 || (across < 4 * down && down < 4 * across)) return;
      const factor = 2 ** Math.round(Math.log2(across / down) / 2);
      row.forEach((value, j) => (row[j] = value / factor));
      for (const other of a) other[i] *= factor;
      units[i] *= factor;
      changed = true;
    });
  }
  return units;
}

/** The leading entries of eigenvector k of a triangular matrix of size about 1; the others are zero. */
function triangleVector(triangle: readonly ComplexVector[], k: number): Complex[] {
  let vector = Array.from({ length: k + 1 }, () => complex(1));
  for (let i = k - 1; i >= 0; i--) {
    let sum = complex(0);
    for (let j = i + 1; j <= k; j++) sum = plus(sum, times(entry(triangle[i], j), vector[j]));
    const gap = minus(entry(triangle[k], k), entry(triangle[i], i));
    vector[i] = over(sum, magnitude(gap) < Number.EPSILON ? complex(Number.EPSILON) : gap);
    if (magnitude(vector[i]) > 1e100) vector = vector.map((value) => scaled(1e-100, value));
  }
  return vector;
}

function combination(basis: readonly ComplexVector[], weights: readonly Complex[]): ComplexVector {
  const sum = { real: new Float64Array(basis.length), imaginary: new Float64Array(basis.length) };
  weights.forEach((weight, j) => {
    for (let i = 0; i < basis.length; i++)
      setEntry(sum, i, plus(entry(sum, i), times(weight, entry(basis[j], i))));
  });
  return sum;
}

function normalised(vector: ComplexVector, units: Float64Array): ComplexVector {
  const entries = Array.from(units, (unit, i) => scaled(unit, entry(vector, i)));
  const largest = entries.reduce((best, value) => (magnitude(value) > magnitude(best) ? value : best));
  const divisor = scaled(Math.hypot(...entries.map(magnitude)) / magnitude(largest), largest);
  entries.forEach((value, i) => setEntry(vector, i, over(value, divisor)));
  return vector;
}
