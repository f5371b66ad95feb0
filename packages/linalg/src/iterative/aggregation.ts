// Smoothed aggregation (Vaněk, Mandel and Brezina, 1996). Each species is coarsened by itself.
import { diagonalPlaces, RowBuilder, type PlainMatrix } from "../sparse/plain.js";

/** A link is strong if it pulls at least this share of the strongest in its row. */
const STRONG = 0.2;
/** A row whose links together pull less than this share of its diagonal is left to the smoother. */
const DOMINATED = 0.3;

export interface Coarsening {
  readonly prolongation: PlainMatrix;
  /** The species of each coarse unknown. */
  readonly species: Int32Array;
}

export function coarsen(matrix: PlainMatrix, species: Int32Array): Coarsening {
  const diagonal = diagonalPlaces(matrix);
  const strong = strongLinks(matrix, diagonal, species);
  const { aggregateOf, roots } = aggregate(matrix, strong);
  const { rows, rowStart, column, entries } = matrix;

  // One damped Jacobi step on the strong links. The weak ones join the diagonal, so that constants stay constant.
  const prolongation = new RowBuilder(rows, roots.length, column.length);
  for (let i = 0; i < rows; i++) {
    let [lumped, pull] = [0, 0];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (strong[k]) pull -= entries[k];
      else if (species[column[k]] === species[i]) lumped += entries[k];
    }
    const pivot = pull === 0 || lumped / pull < 1 ? pull : lumped;
    if (aggregateOf[i] >= 0) prolongation.add(aggregateOf[i], 1 / 3);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (strong[k] && aggregateOf[column[k]] >= 0)
        prolongation.add(aggregateOf[column[k]], (-2 / 3) * (entries[k] / pivot));
    }
    prolongation.endRow();
  }
  return { prolongation: prolongation.build(), species: Int32Array.from(roots, (root) => species[root]) };
}

function strongLinks(
  { rows, rowStart, column, entries }: PlainMatrix,
  diagonal: Int32Array,
  species: Int32Array,
): Uint8Array {
  const strong = new Uint8Array(column.length);
  for (let i = 0; i < rows; i++) {
    const scale = -1 / entries[diagonal[i]];
    let [strongest, total] = [0, 0];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const pull = species[column[k]] === species[i] ? scale * entries[k] : 0;
      if (pull > strongest) strongest = pull;
      if (pull > 0) total += pull;
    }
    if (total < DOMINATED) continue;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (species[column[k]] === species[i] && scale * entries[k] >= STRONG * strongest) strong[k] = 1;
    }
  }
  return strong;
}

/** Gathers each free neighbourhood round its root. The other unknowns then join a neighbour. */
function aggregate(
  { rows, rowStart, column }: PlainMatrix,
  strong: Uint8Array,
): { aggregateOf: Int32Array; roots: number[] } {
  const core = new Int32Array(rows).fill(-1);
  const roots: number[] = [];
  for (let i = 0; i < rows; i++) {
    if (core[i] >= 0) continue;
    let [links, taken] = [0, 0];
    for (let k = rowStart[i]; k < rowStart[i + 1] && taken === 0; k++) {
      links += strong[k];
      if (strong[k] && core[column[k]] >= 0) taken++;
    }
    if (links === 0 || taken > 0) continue;
    core[i] = roots.push(i) - 1;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) if (strong[k]) core[column[k]] = core[i];
  }
  const aggregateOf = core.slice();
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1] && aggregateOf[i] < 0; k++)
      if (strong[k]) aggregateOf[i] = core[column[k]];
  }
  return { aggregateOf, roots };
}
