import type { Sampling } from "@morphogen/assembly";
import { SparseMatrix } from "@morphogen/linalg";
import type { Arena } from "@morphogen/wasm";

/** The pattern of square sparse matrices, in compressed rows outside the arena. */
export interface Rows {
  readonly start: Int32Array;
  readonly column: Int32Array;
}

export function rowOfEntries({ start, column }: Rows): Int32Array {
  const rows = new Int32Array(column.length);
  for (let row = 0; row + 1 < start.length; row++) rows.fill(row, start[row], start[row + 1]);
  return rows;
}

/** Changes the diagonal of some rows so that they add up to zero. */
export function zeroRowSums({ start, column }: Rows, entries: Float64Array, rows: Iterable<number>): void {
  for (const row of rows) {
    let sum = 0;
    for (let entry = start[row]; entry < start[row + 1]; entry++) sum += entries[entry];
    entries[column.indexOf(row, start[row])] -= sum;
  }
}

export function matrixOf(arena: Arena, { start, column }: Rows, entries: Float64Array): SparseMatrix {
  const rows = start.length - 1;
  const pattern = { rows, columns: rows, rowStart: arena.indicesOf(start), column: arena.indicesOf(column) };
  return new SparseMatrix(pattern, arena.vectorOf(entries));
}

/** Makes samplings of matrices on one pattern, or of their transposes. Short rows are padded with zeros. */
export function samplingsOn(rows: Rows, transposed: boolean): (entries: Float64Array) => Sampling {
  const [row, column] = transposed ? [rows.column, rowOfEntries(rows)] : [rowOfEntries(rows), rows.column];
  const lengths = new Int32Array(rows.start.length - 1);
  const ranks = row.map((own) => lengths[own]++);
  const width = lengths.reduce((most, length) => Math.max(most, length));
  const indices = new Int32Array(width * lengths.length);
  for (let own = 0; own < lengths.length; own++) indices.fill(own, own * width, (own + 1) * width);
  for (let entry = 0; entry < row.length; entry++) indices[row[entry] * width + ranks[entry]] = column[entry];
  return (entries) => {
    const weights = new Float64Array(indices.length);
    for (let entry = 0; entry < row.length; entry++)
      weights[row[entry] * width + ranks[entry]] = entries[entry];
    return { kind: "rows", width, indices, weights };
  };
}
