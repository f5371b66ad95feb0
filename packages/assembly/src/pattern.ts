import type { Block } from "@morphogen/core";
import type { SparsePattern } from "@morphogen/linalg";
import type { Arena } from "@morphogen/wasm";

/** The unknowns of one block that each element touches. Without `indices`, element e touches unknown e. */
export interface Footprint {
  readonly block: Block;
  readonly width: number;
  readonly indices?: Int32Array;
}

/** The local matrices of some elements. */
export interface CouplingShape {
  readonly elements: number;
  readonly tests: Footprint;
  readonly trials: Footprint;
  /** For each local entry, row by row: 0 if it is zero in every element. */
  readonly present: Int32Array;
}

/** For each unknown of the block, the positions in `indices` that name it. */
interface Incidence {
  readonly start: Int32Array;
  readonly positions: Int32Array;
}

function incidenceOf({ block, width, indices }: Footprint, elements: number): Incidence {
  const length = elements * width;
  // Counts go two places on, so that filling leaves each start in its own place.
  const start = new Int32Array(block.size + 2);
  for (let position = 0; position < length; position++) {
    const index = indices ? indices[position] : position;
    if (index < block.size) start[index + 2]++;
  }
  for (let index = 2; index < start.length; index++) start[index] += start[index - 1];
  const positions = new Int32Array(start[block.size + 1]);
  for (let position = 0; position < length; position++) {
    const index = indices ? indices[position] : position;
    if (index < block.size) positions[start[index + 1]++] = position;
  }
  return { start, positions };
}

/** Collects sorted rows without repeats, one after another. */
class RowCollector {
  columns = new Int32Array(1024);
  length = 0;
  private readonly lastRow: Int32Array;

  constructor(private readonly size: number) {
    this.lastRow = new Int32Array(size).fill(-1);
  }

  addCoupling(row: number, { tests, trials, present }: CouplingShape, { start, positions }: Incidence): void {
    const { width, indices, block } = trials;
    const local = row - tests.block.start;
    this.reserve(Math.min(this.size, (start[local + 1] - start[local]) * width));
    const { columns, lastRow } = this;
    for (let k = start[local]; k < start[local + 1]; k++) {
      const element = (positions[k] / tests.width) | 0;
      const entries = (positions[k] - element * tests.width) * width;
      for (let j = 0; j < width; j++) {
        const index = indices ? indices[element * width + j] : element;
        const column = block.start + index;
        if (index >= block.size || lastRow[column] === row || present[entries + j] === 0) continue;
        lastRow[column] = row;
        columns[this.length++] = column;
      }
    }
  }

  /** Rows are short, and sorting a subarray would allocate for each. */
  sortFrom(from: number): void {
    const { columns } = this;
    for (let k = from + 1; k < this.length; k++) {
      const column = columns[k];
      let at = k;
      for (; at > from && columns[at - 1] > column; at--) columns[at] = columns[at - 1];
      columns[at] = column;
    }
  }

  private reserve(more: number): void {
    if (this.length + more <= this.columns.length) return;
    const larger = new Int32Array(2 * (this.length + more));
    larger.set(this.columns);
    this.columns = larger;
  }
}

/** The pattern of the square matrix over all blocks that holds every coupling. */
export function buildPattern(
  arena: Arena,
  blocks: readonly Block[],
  couplings: readonly CouplingShape[],
): SparsePattern {
  const size = blocks.reduce((sum, block) => sum + block.size, 0);
  const rowStart = new Int32Array(size + 1);
  const rows = new RowCollector(size);

  for (const block of blocks) {
    const own = couplings.filter(({ tests }) => tests.block === block);
    const incidences = own.map(({ tests, elements }) => incidenceOf(tests, elements));
    for (let row = block.start; row < block.start + block.size; row++) {
      for (let index = 0; index < own.length; index++) rows.addCoupling(row, own[index], incidences[index]);
      rows.sortFrom(rowStart[row]);
      rowStart[row + 1] = rows.length;
    }
  }
  const column = arena.indicesOf(rows.columns.subarray(0, rows.length));
  return { rows: size, columns: size, rowStart: arena.indicesOf(rowStart), column };
}
