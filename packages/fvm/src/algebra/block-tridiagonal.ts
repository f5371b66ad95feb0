import { NumericalError } from "@morphogen/linalg";
import type { Factorisation, LinearSolver, SparseMatrix, SparsePattern } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { invert } from "./invert.js";

const [LOWER, DIAGONAL, UPPER] = [0, 1, 2];

/** Thomas's algorithm with a dense block for each cell, at a cost of cells × fields³. */
class BlockThomas implements Factorisation {
  readonly method = "block-tridiagonal elimination";
  /** Three blocks for each cell. Factorising leaves L, the inverse of the pivot P, and P⁻¹U. */
  private readonly blocks: Float64Array;
  /** A vector, cell by cell. */
  private readonly work: Float64Array;
  private readonly scratch: Float64Array;
  private readonly swaps: Int32Array;

  /** @param places Where each entry of the sparse matrix lies in `blocks`. */
  constructor(
    private readonly cells: number,
    private readonly fields: number,
    private readonly places: Int32Array,
  ) {
    this.blocks = new Float64Array(3 * cells * fields ** 2);
    this.work = new Float64Array(cells * fields);
    this.scratch = new Float64Array(fields ** 2);
    this.swaps = new Int32Array(fields);
  }

  factorise(matrix: SparseMatrix): void {
    const { blocks, places, cells, fields, scratch } = this;
    const entries = matrix.entries.values;
    blocks.fill(0);
    for (let entry = 0; entry < places.length; entry++) blocks[places[entry]] = entries[entry];
    for (let cell = 0; cell < cells; cell++) {
      const [pivot, upper] = [this.at(cell, DIAGONAL), this.at(cell, UPPER)];
      if (cell > 0) {
        this.multiply(this.at(cell, LOWER), this.at(cell - 1, UPPER));
        for (let k = 0; k < scratch.length; k++) blocks[pivot + k] -= scratch[k];
      }
      if (!invert(blocks, fields, this.swaps, pivot))
        throw new NumericalError("singular", "The matrix is singular");
      this.multiply(pivot, upper);
      for (let k = 0; k < scratch.length; k++) blocks[upper + k] = scratch[k];
    }
  }

  solve(b: Vector, x: Vector): void {
    const { cells } = this;
    this.gather(b.values);
    for (let cell = 0; cell < cells; cell++) {
      if (cell > 0) this.apply(this.at(cell, LOWER), cell - 1, cell, false);
      this.apply(this.at(cell, DIAGONAL), cell, cell, false);
    }
    for (let cell = cells - 2; cell >= 0; cell--) this.apply(this.at(cell, UPPER), cell + 1, cell, false);
    this.scatter(x.values);
  }

  solveTransposed(b: Vector, x: Vector): void {
    const { cells } = this;
    this.gather(b.values);
    for (let cell = 1; cell < cells; cell++) this.apply(this.at(cell - 1, UPPER), cell - 1, cell, true);
    for (let cell = cells - 1; cell >= 0; cell--) {
      if (cell < cells - 1) this.apply(this.at(cell + 1, LOWER), cell + 1, cell, true);
      this.apply(this.at(cell, DIAGONAL), cell, cell, true);
    }
    this.scatter(x.values);
  }

  private at(cell: number, band: number): number {
    return (3 * cell + band) * this.scratch.length;
  }

  /** scratch = the product of two blocks. */
  private multiply(a: number, b: number): void {
    const { blocks, scratch, fields: n } = this;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        let sum = 0;
        for (let k = 0; k < n; k++) sum += blocks[a + i * n + k] * blocks[b + k * n + j];
        scratch[i * n + j] = sum;
      }
    }
  }

  /** Subtracts a block times the part of `from` from the part of `to`; within one cell, replaces it instead. */
  private apply(block: number, from: number, to: number, transposed: boolean): void {
    const { blocks, work, scratch, fields: n } = this;
    const down = transposed ? 1 : n;
    const across = transposed ? n : 1;
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let j = 0; j < n; j++) sum += blocks[block + i * down + j * across] * work[from * n + j];
      scratch[i] = sum;
    }
    for (let i = 0; i < n; i++) work[to * n + i] = from === to ? scratch[i] : work[to * n + i] - scratch[i];
  }

  private gather(values: Float64Array): void {
    const { work, cells, fields } = this;
    for (let field = 0; field < fields; field++)
      for (let cell = 0; cell < cells; cell++) work[cell * fields + field] = values[field * cells + cell];
  }

  private scatter(values: Float64Array): void {
    const { work, cells, fields } = this;
    for (let field = 0; field < fields; field++)
      for (let cell = 0; cell < cells; cell++) values[field * cells + cell] = work[cell * fields + field];
  }
}

function placesIn({ rows, rowStart, column }: SparsePattern, cells: number): Int32Array | undefined {
  const [starts, columns, fields] = [rowStart.values, column.values, rows / cells];
  const places = new Int32Array(columns.length);
  for (let row = 0; row < rows; row++) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const band = (columns[entry] % cells) - (row % cells) + DIAGONAL;
      if (band < LOWER || band > UPPER) return undefined;
      const within = Math.floor(row / cells) * fields + Math.floor(columns[entry] / cells);
      places[entry] = (3 * (row % cells) + band) * fields ** 2 + within;
    }
  }
  return places;
}

/** For matrices that couple only neighbouring cells of a line. Any other goes to `general`. */
export function blockTridiagonalSolver(general: LinearSolver): LinearSolver {
  return {
    analyse(arena, pattern, hints) {
      const sizes = hints?.blockSizes ?? [pattern.rows];
      const places = sizes.every((size) => size === sizes[0]) ? placesIn(pattern, sizes[0]) : undefined;
      return places
        ? new BlockThomas(sizes[0], sizes.length, places)
        : general.analyse(arena, pattern, hints);
    },
  };
}
