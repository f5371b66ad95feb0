import { axpy, copy, denseProduct, NumericalError, scale } from "@morphogen/linalg";
import type { Arena } from "@morphogen/wasm";
import { Columns } from "./columns.js";

/** The pivots of a column-pivoted QR factorisation of Φᵀ (Drmač and Gugercin, 2016): one row for each column. */
export function interpolationRows(arena: Arena, basis: Columns): number[] {
  return arena.withScratch((scratch) => {
    const { rows, columns } = basis;
    const directions = Columns.zeros(scratch, columns, columns);
    const [along, unused, work] = [rows, columns, columns].map((size) => scratch.vector(size));
    const unexplained = new Float64Array(rows);
    basis.entries.values.forEach((entry, at) => (unexplained[at % rows] += entry * entry));

    return Array.from({ length: columns }, (_, k) => {
      const pivot = unexplained.reduce((best, value, row) => (value > unexplained[best] ? row : best), 0);
      copy(basis.pick(scratch, [pivot]).entries, directions.column(k));
      directions.leading(k).orthonormalise(directions.column(k), unused, work);
      along.values.fill(0);
      basis.addCombination(1, directions.column(k).offset, along.offset);
      along.values.forEach((value, row) => (unexplained[row] -= value * value));
      unexplained[pivot] = -Infinity;
      return pivot;
    });
  });
}

/** Adds random rows. Square interpolation is fragile on Turing systems, and a least-squares fit much less so. */
export function oversampled(
  chosen: readonly number[],
  extra: number,
  rows: number,
  draw: () => number,
): number[] {
  const all = new Set(chosen);
  while (all.size < Math.min(rows, chosen.length + extra)) all.add(Math.floor(draw() * rows));
  return [...all];
}

/** Wᵀ, where W·f[rows] = Ψᵀ·f for every f in the span of Φ: W = Ψᵀ·Φ·Φ[rows]⁺. */
export function interpolationWeights(
  arena: Arena,
  test: Columns,
  basis: Columns,
  rows: readonly number[],
): Columns {
  const weights = Columns.zeros(arena, rows.length, test.columns);
  if (basis.columns === 0 || test.columns === 0) return weights;
  arena.withScratch((scratch) => {
    // Φ[rows] = Q·R. The same column operations turn Ψᵀ·Φ into Ψᵀ·Φ·R⁻¹, and then W is that times Qᵀ.
    const product = denseProduct(scratch);
    const q = basis.pick(scratch, rows);
    const projected = Columns.zeros(scratch, test.columns, basis.columns);
    product(1, { ...test, transposed: true }, basis, projected.entries);
    const [coefficients, work] = [0, 1].map(() => scratch.vector(basis.columns));
    for (let k = 0; k < basis.columns; k++) {
      coefficients.values.fill(0);
      const diagonal = q.leading(k).orthonormalise(q.column(k), coefficients, work);
      if (!(diagonal > 0))
        throw new NumericalError("singular", "The interpolation points do not determine the modes");
      for (let j = 0; j < k; j++) axpy(-coefficients.values[j], projected.column(j), projected.column(k));
      scale(1 / diagonal, projected.column(k));
    }
    product(1, q, { ...projected, transposed: true }, weights.entries);
  });
  return weights;
}
