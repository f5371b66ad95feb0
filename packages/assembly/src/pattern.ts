import type { Block } from "@morphogen/core";
import type { SparsePattern } from "@morphogen/linalg";
import { KernelModule, type Indices, type Kernel, type Task } from "@morphogen/wasm";
import { encoded } from "./kernels/pattern.generated.js";
import type { Store } from "./store.js";

const module =
  KernelModule.fromBase64<Record<"countRows" | "sumCounts" | "placeRows" | "collectRows", Kernel>>(encoded);

/** Rows are collected this many at a time, which bounds the room that they may need. */
const ROWS_AT_ONCE = 32768;
/** Nanoseconds for each index that is looked at. */
const INDEX_WORK = 2;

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

/** For each row, the elements that touch it. */
interface Incidence {
  /** A `Coupling` of kernels/pattern.ts. */
  readonly record: number;
  readonly starts: Indices;
  readonly width: number;
}

function incidenceOf(store: Store, { elements, tests, trials, present }: CouplingShape): Incidence {
  const { arena } = store;
  const { countRows, sumCounts, placeRows } = arena.kernels(module);
  const [rows, length] = [tests.block.size, elements * tests.width];
  const starts = arena.indices(rows + 2);
  const side = ({ width, indices }: Footprint): number[] => [width, indices ? store.offsetOf(indices) : 0];
  const { offset: record } = arena.indicesOf([
    ...[elements, ...side(tests), ...side(trials), trials.block.size, trials.block.start],
    ...[store.offsetOf(present), starts.offset, arena.indices(length).offset],
  ]);
  arena.threads.split(countRows, rows, INDEX_WORK * length, record);
  sumCounts(rows, record);
  arena.threads.split(placeRows, rows, INDEX_WORK * length, record);
  return { record, starts, width: trials.width };
}

/** The columns of a block's rows, in pieces. Each row's length goes to `lengths`. */
function collectBlock(
  store: Store,
  block: Block,
  couplings: readonly CouplingShape[],
  { lengths, marks }: { readonly lengths: number; readonly marks: readonly Indices[] },
): Int32Array[] {
  const { arena } = store;
  const { collectRows } = arena.kernels(module);
  const incidences = couplings.map((coupling) => incidenceOf(store, coupling));
  const records = arena.indicesOf(incidences.map(({ record }) => record));
  const candidates = (first: number, last: number): number =>
    incidences.reduce(
      (sum, { starts, width }) => sum + width * (starts.values[last] - starts.values[first]),
      0,
    );

  const pieces: Int32Array[] = [];
  for (let from = 0; from < block.size; from += ROWS_AT_ONCE) {
    const rows = Math.min(ROWS_AT_ONCE, block.size - from);
    const work = INDEX_WORK * candidates(from, from + rows);
    const ranges = arena.threads.ranges(rows, work).map(([first, last]) => [from + first, from + last]);
    const columns = ranges.map(([first, last]) => arena.indices(candidates(first, last)));
    const tasks = ranges.map((range, part): Task => [
      [
        collectRows,
        ...range,
        block.start,
        records.offset,
        records.length,
        lengths,
        marks[part].offset,
        columns[part].offset,
      ],
    ]);
    arena.threads
      .run(tasks, work)
      .forEach((count, part) => pieces.push(columns[part].values.slice(0, count)));
    for (const buffer of columns) arena.release(buffer);
  }
  return pieces;
}

/** The pattern of the square matrix over all blocks that holds every coupling. */
export function buildPattern(
  store: Store,
  blocks: readonly Block[],
  couplings: readonly CouplingShape[],
): SparsePattern {
  const { arena } = store;
  const size = blocks.reduce((sum, block) => sum + block.size, 0);
  const rowStart = arena.indices(size + 1);
  // The assembly needs these copies too, so they are made where they last.
  for (const { indices } of couplings.flatMap(({ tests, trials }) => [tests, trials]))
    if (indices) store.offsetOf(indices);

  const pieces = arena.withScratch((scratch) => {
    const marks = Array.from({ length: arena.threads.count }, () => scratch.indices(size));
    return blocks.flatMap((block) => {
      const own = couplings.filter(({ tests }) => tests.block === block);
      return store.withScratch((inner) =>
        collectBlock(inner, block, own, { lengths: rowStart.offset + 4, marks }),
      );
    });
  });
  const starts = rowStart.values;
  for (let row = 0; row < size; row++) starts[row + 1] += starts[row];
  const column = arena.indices(starts[size]);
  pieces.reduce((at, piece) => (column.values.set(piece, at), at + piece.length), 0);
  return { rows: size, columns: size, rowStart, column };
}
