import { matrixFromTriplets, type SparseMatrix } from "@morphogen/linalg";
import type { Arena } from "@morphogen/wasm";

/** A sparse matrix in the making. Entries in one place are added. */
export class Entries {
  readonly row: number[] = [];
  readonly column: number[] = [];
  readonly value: number[] = [];

  add(row: number, column: number, value: number): void {
    this.row.push(row);
    this.column.push(column);
    this.value.push(value);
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
    for (let k = 0; k < this.row.length; k++) visit(this.row[k], this.column[k], this.value[k]);
  }

  diagonal(size: number): Float64Array {
    const diagonal = new Float64Array(size);
    this.forEach((row, column, value) => row === column && (diagonal[row] += value));
    return diagonal;
  }

  matrix(arena: Arena, rows: number, columns = rows): SparseMatrix {
    return matrixFromTriplets(arena, rows, columns, this);
  }
}
