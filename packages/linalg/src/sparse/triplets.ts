import type { Arena } from "@morphogen/wasm";
import { SparseMatrix } from "./matrix.js";

/** Entries in any order. Those in one place are added, and zeros stay in the pattern. */
export interface Triplets {
  readonly row: ArrayLike<number>;
  readonly column: ArrayLike<number>;
  readonly value: ArrayLike<number>;
}

/** `order`, sorted by keys below `range`. Ties keep their order. */
function sortByKey(order: Int32Array, key: ArrayLike<number>, range: number): Int32Array {
  const next = new Int32Array(range + 1);
  for (let k = 0; k < order.length; k++) {
    if (!(key[k] >= 0 && key[k] < range))
      throw new RangeError(`Index ${key[k]} lies outside a matrix of ${range}`);
    next[key[k] + 1]++;
  }
  for (let i = 0; i < range; i++) next[i + 1] += next[i];
  const sorted = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) sorted[next[key[order[k]]]++] = order[k];
  return sorted;
}

export function matrixFromTriplets(
  arena: Arena,
  rows: number,
  columns: number,
  triplets: Triplets,
): SparseMatrix {
  const { row, column, value } = triplets;
  const given = new Int32Array(row.length).map((_, k) => k);
  const order = sortByKey(sortByKey(given, column, columns), row, rows);
  const rowStart = new Int32Array(rows + 1);
  const kept = new Int32Array(order.length);
  const entries = new Float64Array(order.length);
  let count = 0;
  for (let at = 0; at < order.length; at++) {
    const k = order[at];
    if (rowStart[row[k] + 1] === 0 || kept[count - 1] !== column[k]) {
      rowStart[row[k] + 1]++;
      kept[count++] = column[k];
    }
    entries[count - 1] += value[k];
  }
  for (let i = 0; i < rows; i++) rowStart[i + 1] += rowStart[i];
  const pattern = {
    rows,
    columns,
    rowStart: arena.indicesOf(rowStart),
    column: arena.indicesOf(kept.subarray(0, count)),
  };
  return new SparseMatrix(pattern, arena.vectorOf(entries.subarray(0, count)));
}
