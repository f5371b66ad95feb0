import type { Block } from "@morphogen/core";
import type { SparseMatrix } from "@morphogen/linalg";

/** The largest entry for each pair of blocks. */
function blockMaxima(blocks: readonly Block[], { pattern, entries }: SparseMatrix): number[][] {
  const owner = new Int32Array(pattern.rows);
  blocks.forEach(({ start }, block) => owner.fill(block, start));
  const maxima = blocks.map(() => blocks.map(() => 0));
  const [rowStart, column, values] = [pattern.rowStart.values, pattern.column.values, entries.values];
  for (let row = 0; row < pattern.rows; row++) {
    const own = maxima[owner[row]];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
      own[owner[column[k]]] = Math.max(own[owner[column[k]]], Math.abs(values[k]));
  }
  return maxima;
}

/** Roughly the largest eigenvalue of J·x = λ·M·x, from products in which the units of the blocks cancel. */
export function fastestRate(blocks: readonly Block[], jacobian: SparseMatrix, mass: SparseMatrix): number {
  const [J, M] = [blockMaxima(blocks, jacobian), blockMaxima(blocks, mass)];
  const through = (i: number, j: number): number => {
    const loop = (J[i][j] * J[j][i]) / M[i][i];
    if (!blocks[j].algebraic) return Math.sqrt(loop / M[j][j]);
    return J[j][j] > 0 ? loop / J[j][j] : 0;
  };
  const rates = blocks.flatMap(({ algebraic }, i) => (algebraic ? [] : blocks.map((_, j) => through(i, j))));
  return rates.reduce((most, rate) => (rate > most ? rate : most), 0);
}
