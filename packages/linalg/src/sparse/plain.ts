import type { Arena } from "@morphogen/wasm";
import { SparseMatrix } from "./matrix.js";

/** Compressed rows in plain arrays. Columns need not ascend. */
export interface PlainMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly rowStart: Int32Array;
  readonly column: Int32Array;
  readonly entries: Float64Array;
}

/** Views that stay valid until the arena next allocates. */
export function viewOf({ pattern, entries }: SparseMatrix): PlainMatrix {
  return {
    ...pattern,
    rowStart: pattern.rowStart.values,
    column: pattern.column.values,
    entries: entries.values,
  };
}

/** The columns must ascend. */
export function storeMatrix(
  arena: Arena,
  { rows, columns, rowStart, column, entries }: PlainMatrix,
): SparseMatrix {
  const pattern = { rows, columns, rowStart: arena.indicesOf(rowStart), column: arena.indicesOf(column) };
  return new SparseMatrix(pattern, arena.vectorOf(entries));
}

/** Its columns ascend. */
export function transpose(matrix: PlainMatrix): PlainMatrix {
  const rowStart = new Int32Array(matrix.columns + 1);
  for (let k = 0; k < matrix.column.length; k++) rowStart[matrix.column[k] + 1]++;
  for (let j = 0; j < matrix.columns; j++) rowStart[j + 1] += rowStart[j];
  const next = rowStart.slice();
  const column = new Int32Array(matrix.column.length);
  const entries = new Float64Array(column.length);
  for (let i = 0; i < matrix.rows; i++) {
    for (let k = matrix.rowStart[i]; k < matrix.rowStart[i + 1]; k++) {
      const at = next[matrix.column[k]]++;
      column[at] = i;
      entries[at] = matrix.entries[k];
    }
  }
  return { rows: matrix.columns, columns: matrix.rows, rowStart, column, entries };
}

/** Builds a matrix row by row, adding up entries in one place. */
export class RowBuilder {
  private readonly rowStart: Int32Array;
  private column: Int32Array;
  private entries: Float64Array;
  /** Where each column was last put. */
  private readonly place: Int32Array;
  private row = 0;
  private first = 0;
  private count = 0;

  /** @param room The entries to expect. Room that stays untouched costs nothing, and growing does. */
  constructor(rows: number, columns: number, room: number) {
    this.rowStart = new Int32Array(rows + 1);
    this.column = new Int32Array(room + columns);
    this.entries = new Float64Array(this.column.length);
    this.place = new Int32Array(columns).fill(-1);
  }

  add(column: number, value: number): void {
    const at = this.place[column];
    if (at >= this.first) {
      this.entries[at] += value;
    } else {
      this.place[column] = this.count;
      this.column[this.count] = column;
      this.entries[this.count++] = value;
    }
  }

  endRow(): void {
    this.rowStart[++this.row] = this.first = this.count;
    if (this.count + this.place.length <= this.column.length) return;
    const [column, entries] = [this.column, this.entries];
    this.column = new Int32Array(2 * column.length);
    this.entries = new Float64Array(2 * column.length);
    this.column.set(column);
    this.entries.set(entries);
  }

  build(): PlainMatrix {
    const { row: rows, rowStart, count } = this;
    return {
      rows,
      columns: this.place.length,
      rowStart,
      column: this.column.subarray(0, count),
      entries: this.entries.subarray(0, count),
    };
  }
}

/** A·B (Gustavson, 1978). */
export function multiply(a: PlainMatrix, { columns, rowStart, column, entries }: PlainMatrix): PlainMatrix {
  const product = new RowBuilder(a.rows, columns, 2 * (a.column.length + column.length));
  for (let i = 0; i < a.rows; i++) {
    for (let k = a.rowStart[i]; k < a.rowStart[i + 1]; k++) {
      const factor = a.entries[k];
      for (let m = rowStart[a.column[k]], end = rowStart[a.column[k] + 1]; m < end; m++)
        product.add(column[m], factor * entries[m]);
    }
    product.endRow();
  }
  return product.build();
}

/** The place of an entry among ascending columns, or −1. */
export function placeOf({ rowStart, column }: PlainMatrix, row: number, wanted: number): number {
  for (let low = rowStart[row], high = rowStart[row + 1]; low < high;) {
    const middle = (low + high) >>> 1;
    if (column[middle] === wanted) return middle;
    if (column[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return -1;
}

export function diagonalPlaces(matrix: PlainMatrix): Int32Array {
  return new Int32Array(matrix.rows).map((_, row) => placeOf(matrix, row, row));
}

export function diagonalOf(matrix: PlainMatrix): Float64Array {
  const places = diagonalPlaces(matrix);
  return new Float64Array(matrix.rows).map((_, row) => (places[row] < 0 ? 0 : matrix.entries[places[row]]));
}
