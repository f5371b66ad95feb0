import type { Block } from "@morphogen/core";
import { matrixFromTriplets, type SparseMatrix } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";

/** Fills `out`, which starts as zeros, from the values that `FaceSum` has put in `sides`. */
export type FaceKernel = (face: number, out: Float64Array) => void;

export interface FaceGraph {
  /** The species that the flux reads and moves. They are numbered alike. */
  readonly species: readonly Block[];
  /** One more row of the flux, which goes to this block on the left of each face only. */
  readonly extra?: Block;
  /** The entries on the left and the right of each face. Those beyond a block's size are prescribed. */
  readonly ends: Int32Array;
  /** What each end gains from a unit flux. */
  readonly gains: Float64Array;
  /** Where a face's values on the left and on the right are put for a kernel. */
  readonly sides: readonly Float64Array[];
}

/** Sums a flux that is code over the faces, and its derivatives into a sparse matrix. */
export class FaceSum {
  private readonly rows: readonly Block[];
  private readonly flux: Float64Array;
  private readonly slopes: Float64Array;
  private layout?: { matrix: SparseMatrix; places: Int32Array };

  constructor(
    private readonly arena: Arena,
    private readonly size: number,
    private readonly graph: FaceGraph,
  ) {
    this.rows = graph.extra ? [...graph.species, graph.extra] : graph.species;
    this.flux = new Float64Array(this.rows.length);
    this.slopes = new Float64Array(2 * this.rows.length * graph.species.length);
  }

  /** @param values The entries of each species, the prescribed ones included. */
  accumulate(values: readonly Float64Array[], kernel: FaceKernel, factor: number, out: Vector): void {
    const { flux } = this;
    const { ends, gains } = this.graph;
    const sums = out.values;
    for (let face = 0; 2 * face < ends.length; face++) {
      this.evaluate(values, kernel, face, flux);
      for (let end = 2 * face; end < 2 * face + 2; end++) {
        for (let i = 0; i < flux.length; i++) {
          const row = this.rowAt(end, i);
          if (row >= 0) sums[row] += factor * gains[end] * flux[i];
        }
      }
    }
  }

  /** @param values Called once the matrix is allocated, since that ends all views. */
  jacobian(values: () => readonly Float64Array[], kernel: FaceKernel): SparseMatrix {
    const { matrix, places } = (this.layout ??= this.layOut());
    const { slopes } = this;
    const { ends, gains } = this.graph;
    const [state, entries] = [values(), matrix.entries.values.fill(0)];
    for (let face = 0, at = 0; 2 * face < ends.length; face++) {
      this.evaluate(state, kernel, face, slopes);
      for (let end = 2 * face; end < 2 * face + 2; end++)
        for (let k = 0; k < slopes.length; k++, at++)
          if (places[at] >= 0) entries[places[at]] += gains[end] * slopes[k];
    }
    return matrix;
  }

  private evaluate(
    values: readonly Float64Array[],
    kernel: FaceKernel,
    face: number,
    out: Float64Array,
  ): void {
    const { ends, sides } = this.graph;
    for (let i = 0; i < values.length; i++) {
      sides[0][i] = values[i][ends[2 * face]];
      sides[1][i] = values[i][ends[2 * face + 1]];
    }
    for (let k = 0; k < out.length; k++) out[k] = 0;
    kernel(face, out);
  }

  /** The unknown of a block at one end of a face, or −1 if there is none. */
  private rowAt(end: number, block: number): number {
    const { ends, species } = this.graph;
    const { start, size } = this.rows[block];
    return ends[end] < size && (block < species.length || end % 2 === 0) ? start + ends[end] : -1;
  }

  private layOut(): { matrix: SparseMatrix; places: Int32Array } {
    const count = this.graph.species.length;
    const length = this.graph.ends.length * this.slopes.length;
    const [rows, columns] = [new Int32Array(length), new Int32Array(length)];
    for (let at = 0; at < length; at++) {
      const end = Math.floor(at / this.slopes.length);
      const [block, column] = [Math.floor((at % this.slopes.length) / (2 * count)), at % (2 * count)];
      columns[at] = this.rowAt(end - (end % 2) + Number(column >= count), column % count);
      rows[at] = columns[at] < 0 ? -1 : this.rowAt(end, block);
    }
    const [row, column] = [rows, columns].map((list) => list.filter((_, at) => rows[at] >= 0));
    const matrix = matrixFromTriplets(this.arena, this.size, this.size, {
      row,
      column,
      value: new Float64Array(row.length),
    });
    const [starts, listed] = [matrix.pattern.rowStart.values, matrix.pattern.column.values];
    return {
      matrix,
      places: rows.map((own, at) => (own < 0 ? -1 : listed.indexOf(columns[at], starts[own]))),
    };
  }
}
