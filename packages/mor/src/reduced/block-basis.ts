import type { Vector } from "@morphogen/wasm";
import type { Columns } from "../dense/columns.js";

/** A block-diagonal matrix: one set of columns for each block of a system. */
export class BlockBasis {
  readonly rows: number;
  readonly columns: number;

  constructor(readonly parts: readonly Columns[]) {
    this.rows = parts.reduce((sum, part) => sum + part.rows, 0);
    this.columns = parts.reduce((sum, part) => sum + part.columns, 0);
  }

  /** long = Ψ·short. */
  lift(short: Vector, long: Vector): void {
    long.values.fill(0);
    let [from, to] = [short.offset, long.offset];
    for (const part of this.parts) {
      part.addCombination(1, from, to);
      from += 8 * part.columns;
      to += 8 * part.rows;
    }
  }

  /** short += factor·Ψᵀ·long. */
  addProjection(factor: number, long: Vector, short: Vector): void {
    let [from, to] = [long.offset, short.offset];
    for (const part of this.parts) {
      part.addProjection(factor, from, to);
      from += 8 * part.rows;
      to += 8 * part.columns;
    }
  }

  project(long: Vector, short: Vector): void {
    short.values.fill(0);
    this.addProjection(1, long, short);
  }
}
