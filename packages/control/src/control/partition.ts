import { blockOf, type Block, type Services, type System } from "@morphogen/core";
import { axpy, copy, fill, SparseMatrix, type Inverse } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";

/** Which unknowns of a whole system are its state. The others are given, as controls are. */
export class Partition {
  readonly blocks: readonly Block[];
  /** The other blocks of the whole. */
  readonly given: readonly Block[];
  readonly size: number;
  /** For each unknown of the whole, its place in the state, or -1. */
  readonly places: Int32Array;
  private readonly origins: readonly Block[];

  constructor(
    readonly whole: System,
    isState: (block: Block) => boolean,
  ) {
    this.origins = whole.blocks.filter(isState);
    this.given = whole.blocks.filter((block) => !isState(block));
    this.places = new Int32Array(whole.size).fill(-1);
    let count = 0;
    this.blocks = this.origins.map((block) => {
      for (let i = 0; i < block.size; i++) this.places[block.start + i] = count++;
      return { ...block, start: count - block.size };
    });
    this.size = count;
  }

  /** Leaves the controls in `whole` as they are. */
  embed(state: Vector, whole: Vector): void {
    this.blocks.forEach((block, index) => copy(blockOf(state, block), blockOf(whole, this.origins[index])));
  }

  /** Sets the state's part of a vector of the whole to 0. */
  clear(whole: Vector): void {
    for (const block of this.origins) fill(0, blockOf(whole, block));
  }

  /** state += factor·(its part of `whole`). */
  accumulate(factor: number, whole: Vector, state: Vector): void {
    this.blocks.forEach((block, index) =>
      axpy(factor, blockOf(whole, this.origins[index]), blockOf(state, block)),
    );
  }

  extract(whole: Vector, state: Vector): void {
    this.blocks.forEach((block, index) => copy(blockOf(whole, this.origins[index]), blockOf(state, block)));
  }
}

interface Layout {
  readonly matrix: SparseMatrix;
  /** Where each entry of `matrix` lies in the whole. */
  readonly sources: Int32Array;
  /** The rows that have entries in other columns too. */
  readonly coupledRows: readonly number[];
}

function layoutOf({ places, size, whole: { arena } }: Partition, { pattern }: SparseMatrix): Layout {
  const [starts, column] = [pattern.rowStart.values, pattern.column.values];
  const [rowStart, columns, sources, coupledRows]: number[][] = [[0], [], [], []];
  for (let row = 0; row < pattern.rows; row++) {
    if (places[row] < 0) continue;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      if (places[column[entry]] < 0) continue;
      columns.push(places[column[entry]]);
      sources.push(entry);
    }
    if (columns.length - rowStart[places[row]] < starts[row + 1] - starts[row]) coupledRows.push(places[row]);
    rowStart.push(columns.length);
  }
  const own = {
    rows: size,
    columns: size,
    rowStart: arena.indicesOf(rowStart),
    column: arena.indicesOf(columns),
  };
  return { matrix: SparseMatrix.zeros(arena, own), sources: Int32Array.from(sources), coupledRows };
}

/** Cuts the rows and columns of the state out of matrices that share one pattern. */
export class Excerpt {
  private layout?: Layout;

  constructor(private readonly partition: Partition) {}

  /** Each call overwrites the same matrix. */
  of(whole: SparseMatrix): SparseMatrix {
    const { matrix, sources } = (this.layout ??= layoutOf(this.partition, whole));
    const [from, to] = [whole.entries.values, matrix.entries.values];
    for (let entry = 0; entry < sources.length; entry++) to[entry] = from[sources[entry]];
    return matrix;
  }

  /** The rows of the state that the other unknowns enter. */
  coupledRows(whole: () => SparseMatrix): readonly number[] {
    return (this.layout ??= layoutOf(this.partition, whole())).coupledRows;
  }
}

/** Solves with the part of a matrix that some blocks span. */
export function invertOn(partition: Partition, whole: SparseMatrix, { linearSolver }: Services): Inverse {
  const matrix = new Excerpt(partition).of(whole);
  const blockSizes = partition.blocks.map(({ size }) => size);
  const factors = linearSolver.analyse(partition.whole.arena, matrix.pattern, { blockSizes });
  factors.factorise(matrix);
  return factors;
}
