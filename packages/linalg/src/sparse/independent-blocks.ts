import type { Arena } from "@morphogen/wasm";
import type { SparsePattern } from "./matrix.js";

/** Consecutive unknowns that no entry joins to any others. Equal patterns are one object. */
export interface IndependentBlock {
  readonly firstRow: number;
  readonly firstEntry: number;
  readonly pattern: SparsePattern;
  readonly blockSizes: readonly number[];
}

/** A part smaller than this is not worth a solver of its own. */
const SMALLEST_PART = 64;

/** Cuts a pattern between groups of unknowns, wherever no entry crosses the cut. */
export function independentBlocks(
  arena: Arena,
  pattern: SparsePattern,
  blockSizes: readonly number[],
): IndependentBlock[] {
  const blocks: IndependentBlock[] = [];
  let [firstRow, firstGroup, end] = [0, 0, 0];
  blockSizes.forEach((size, group) => {
    end += size;
    const isLast = group === blockSizes.length - 1;
    const isWorthCutting = Math.min(end - firstRow, pattern.rows - end) >= SMALLEST_PART;
    if (!isLast && (!isWorthCutting || isCrossed(pattern, end))) return;
    blocks.push({
      firstRow,
      firstEntry: pattern.rowStart.values[firstRow],
      pattern: end - firstRow === pattern.rows ? pattern : partOf(arena, pattern, firstRow, end, blocks),
      blockSizes: blockSizes.slice(firstGroup, group + 1),
    });
    [firstRow, firstGroup] = [end, group + 1];
  });
  return blocks;
}

function isCrossed(pattern: SparsePattern, cut: number): boolean {
  const [rowStart, column] = [pattern.rowStart.values, pattern.column.values];
  for (let row = 0; row < pattern.rows; row++) {
    if (rowStart[row] === rowStart[row + 1]) continue;
    if (row < cut ? column[rowStart[row + 1] - 1] >= cut : column[rowStart[row]] < cut) return true;
  }
  return false;
}

function partOf(
  arena: Arena,
  whole: SparsePattern,
  first: number,
  end: number,
  earlier: readonly IndependentBlock[],
): SparsePattern {
  const starts = whole.rowStart.values;
  const rowStart = starts.slice(first, end + 1).map((start) => start - starts[first]);
  const column = whole.column.values.slice(starts[first], starts[end]).map((index) => index - first);
  const same = (a: Int32Array, b: Int32Array): boolean =>
    a.length === b.length && a.every((value, at) => value === b[at]);
  const twin = earlier.find(
    ({ pattern }) => same(pattern.rowStart.values, rowStart) && same(pattern.column.values, column),
  );
  const rows = end - first;
  return (
    twin?.pattern ?? {
      rows,
      columns: rows,
      rowStart: arena.indicesOf(rowStart),
      column: arena.indicesOf(column),
    }
  );
}
