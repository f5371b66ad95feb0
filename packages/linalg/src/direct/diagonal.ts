import type { Arena, Vector } from "@morphogen/wasm";
import { singularError } from "../errors.js";
import type { Factorisation } from "../solver.js";
import type { SparseMatrix, SparsePattern } from "../sparse/matrix.js";
import { multiplyEntries } from "../vector.js";

export function isDiagonal({ rows, rowStart, column }: SparsePattern): boolean {
  const inPlace = (value: number, index: number): boolean => value === index;
  return column.length === rows && column.values.every(inPlace) && rowStart.values.every(inPlace);
}

export class DiagonalFactorisation implements Factorisation {
  readonly method = "diagonal";
  private readonly inverse: Vector;

  constructor(arena: Arena, size: number) {
    this.inverse = arena.vector(size);
  }

  factorise(matrix: SparseMatrix): void {
    const entries = matrix.entries.values;
    const inverse = this.inverse.values;
    for (let row = 0; row < inverse.length; row++) {
      if (entries[row] === 0) throw singularError(row);
      inverse[row] = 1 / entries[row];
    }
  }

  solve(b: Vector, x: Vector): void {
    multiplyEntries(this.inverse, b, x);
  }

  solveTransposed(b: Vector, x: Vector): void {
    this.solve(b, x);
  }
}
