import type { Block } from "@morphogen/core";
import { matrixFromTriplets, type SparseMatrix } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";

/** Passes between a long state and a short one, in which each of some blocks has one unknown. */
export class Folding {
  readonly blocks: readonly Block[];
  readonly size: number;
  /** The entry of the short state that each entry of the long one repeats. */
  private readonly targets: Int32Array;

  constructor(
    private readonly arena: Arena,
    long: readonly Block[],
    folded: readonly string[],
  ) {
    this.targets = new Int32Array(long.reduce((sum, { size }) => sum + size, 0));
    let end = 0;
    this.blocks = long.map((block) => {
      const [start, size] = [end, folded.includes(block.name) ? 1 : block.size];
      for (let at = 0; at < block.size; at++) this.targets[block.start + at] = start + Math.min(at, size - 1);
      end += size;
      return { ...block, start, size };
    });
    this.size = end;
  }

  unfold(short: Vector, long: Vector): Vector {
    const [from, to, { targets }] = [short.values, long.values, this];
    for (let row = 0; row < to.length; row++) to[row] = from[targets[row]];
    return long;
  }

  /** short += the sum of the entries of `long` that belong to each, with their weights. */
  addFolded(long: Vector, short: Vector, weights?: Float64Array): void {
    const [from, to, { targets }] = [long.values, short.values, this];
    for (let row = 0; row < from.length; row++) to[targets[row]] += (weights ? weights[row] : 1) * from[row];
  }

  /** Folds the columns, and with their weights the rows, of matrices that share one pattern. */
  matrixFolder(weights?: Float64Array): (matrix: SparseMatrix) => SparseMatrix {
    let plan: FoldingPlan | undefined;
    return (matrix) => {
      const { short, rows, places } = (plan ??= this.planFor(matrix));
      const [from, to] = [matrix.entries.values, short.entries.values.fill(0)];
      for (let k = 0; k < places.length; k++) to[places[k]] += (weights ? weights[rows[k]] : 1) * from[k];
      return short;
    };
  }

  private planFor({ pattern }: SparseMatrix): FoldingPlan {
    const { arena, size, targets } = this;
    const column = pattern.column.values.map((long) => targets[long]);
    const [rows, ends] = [new Int32Array(column.length), pattern.rowStart.values];
    for (let at = 0; at < pattern.rows; at++) rows.fill(at, ends[at], ends[at + 1]);
    const row = rows.map((long) => targets[long]);
    const short = matrixFromTriplets(arena, size, size, { row, column, value: new Float64Array(row.length) });
    const [starts, columns] = [short.pattern.rowStart.values, short.pattern.column.values];
    const places = row.map((own, k) => {
      let [low, high] = [starts[own], starts[own + 1] - 1];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (columns[middle] < column[k]) low = middle + 1;
        else high = middle;
      }
      return low;
    });
    return { short, rows, places };
  }
}

/** For each entry of a long matrix, its row there and its place in the short one. */
interface FoldingPlan {
  readonly short: SparseMatrix;
  readonly rows: Int32Array;
  readonly places: Int32Array;
}
