import { matrixFromTriplets, type SparseMatrix } from "@morphogen/linalg";
import type { Arena } from "@morphogen/wasm";

const FIRST_CAPACITY = 64;

/** A sparse matrix in the making. Entries in one place are added. */
export class Entries {
  private row = new Int32Array(FIRST_CAPACITY);
  private column = new Int32Array(FIRST_CAPACITY);
  private value = new Float64Array(FIRST_CAPACITY);
  private count = 0;

  add(row: number, column: number, value: number): void {
    if (this.count === this.row.length) this.grow();
    this.row[this.count] = row;
    this.column[this.count] = column;
    this.value[this.count++] = value;
  }

  /** Adds factor·matrix, with its rows and columns moved to their places. Those without one are left out. */
  place({ pattern, entries }: SparseMatrix, factor: number, rows: Int32Array, columns: Int32Array): void {
    const [starts, column, values] = [pattern.rowStart.values, pattern.column.values, entries.values];
    for (let row = 0; row < pattern.rows; row++) {
      if (rows[row] < 0) continue;
      for (let k = starts[row]; k < starts[row + 1]; k++)
        if (columns[column[k]] >= 0 && values[k] !== 0)
          this.add(rows[row], columns[column[k]], factor * values[k]);
    }
  }

  forEach(visit: (row: number, column: number, value: number) => void): void {
    for (let k = 0; k < this.count; k++) visit(this.row[k], this.column[k], this.value[k]);
  }

  diagonal(size: number): Float64Array {
    const diagonal = new Float64Array(size);
    this.forEach((row, column, value) => row === column && (diagonal[row] += value));
    return diagonal;
  }

  matrix(arena: Arena, rows: number, columns = rows): SparseMatrix {
    const [row, column, value] = [this.row, this.column, this.value].map((array) =>
      array.subarray(0, this.count),
    );
    return matrixFromTriplets(arena, rows, columns, { row, column, value });
  }

  private grow(): void {
    const { row, column, value, count } = this;
    (this.row = new Int32Array(2 * count)).set(row);
    (this.column = new Int32Array(2 * count)).set(column);
    (this.value = new Float64Array(2 * count)).set(value);
  }
}
