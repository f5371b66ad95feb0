import { copy, dot, NumericalError, scale } from "@morphogen/linalg";
import { Columns, length, rotate } from "./columns.js";

const ORTHOGONAL = 1e-14;
const MOST_SWEEPS = 60;

/** Rotates two columns so that they are orthogonal, and says whether that was needed. */
function orthogonalise(matrix: Columns, i: number, j: number): boolean {
  const [x, y] = [matrix.column(i), matrix.column(j)];
  const [xx, yy, xy] = [dot(x, x), dot(y, y), dot(x, y)];
  if (!(Math.abs(xy) > ORTHOGONAL * Math.sqrt(xx) * Math.sqrt(yy))) return false;
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  rotate(Math.cos(angle), Math.sin(angle), x, y);
  return true;
}

/**
 * One-sided Jacobi (Hestenes, 1958), which finds even tiny singular values accurately. Replaces the matrix by its left
 * singular vectors, and returns the singular values, the largest first.
 */
export function singularDecomposition(matrix: Columns): number[] {
  for (let sweep = 0, rotated = true; rotated; sweep++) {
    if (sweep === MOST_SWEEPS)
      throw new NumericalError("not-converged", "The singular values of the snapshots do not converge");
    rotated = false;
    for (let i = 0; i < matrix.columns; i++) {
      for (let j = i + 1; j < matrix.columns; j++) rotated = orthogonalise(matrix, i, j) || rotated;
    }
  }
  return matrix.entries.arena.withScratch((scratch) => {
    const rotated = new Columns(matrix.rows, matrix.columns, scratch.vectorOf(matrix.entries));
    const order = Array.from({ length: matrix.columns }, (_, index) => ({
      index,
      value: length(rotated.column(index)),
    }));
    return order
      .sort((a, b) => b.value - a.value)
      .map(({ index, value }, place) => {
        copy(rotated.column(index), matrix.column(place));
        if (value > 0) scale(1 / value, matrix.column(place));
        return value;
      });
  });
}
