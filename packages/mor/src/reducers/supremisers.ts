import { blockOf, JacobianSum, type ReducerContext } from "@morphogen/core";
import { copy, type SparseMatrix } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { Columns, length } from "../dense/columns.js";

/** A column with less than this share outside the others adds nothing. */
const DEPENDENT = 1e-8;

/** The modes of a block. The first `required` of them belong to every reduced model, whatever its rank. */
export interface RankedBasis {
  readonly basis: Columns;
  readonly required: number;
}

function lacksDiagonal({ pattern, entries }: SparseMatrix, row: number): boolean {
  const [from, to] = pattern.rowStart.values.subarray(row, row + 2);
  return entries.values[from + pattern.column.values.subarray(from, to).indexOf(row)] === 0;
}

/**
 * A multiplier, such as a wall value of the mixed method, is determined only through the unknowns that it acts on.
 * Snapshots of those meet its constraint already, so their modes alone would leave it free. Each mode of a
 * multiplier therefore brings the direction in which it acts (Rozza and Veroy, 2007).
 */
export function withSupremisers(
  context: ReducerContext,
  state: Vector,
  bases: readonly Columns[],
): RankedBasis[] {
  const { system, arena, start } = context;
  const { blocks, terms, size } = system;
  if (!blocks.some(({ algebraic }) => algebraic)) return bases.map((basis) => ({ basis, required: 0 }));
  const jacobian = new JacobianSum(arena, terms).assemble(
    start,
    state,
    terms.map(() => 1),
  );
  const isMultiplier = blocks.map(
    (block) =>
      block.algebraic &&
      Array.from({ length: block.size }).some((_, at) => lacksDiagonal(jacobian, block.start + at)),
  );
  const [mode, image] = [arena.vector(size), arena.vector(size)];

  return blocks.map((block, index) => {
    const own = bases[index];
    if (!block.algebraic || isMultiplier[index])
      return { basis: own, required: isMultiplier[index] ? own.columns : 0 };
    const most = bases.reduce(
      (sum, basis, other) => sum + (isMultiplier[other] ? basis.columns : 0),
      own.columns,
    );
    const enriched = Columns.zeros(arena, block.size, most);
    const [coefficients, scratch] = [arena.vector(most), arena.vector(most)];
    let count = 0;
    const append = (column: Vector): void => {
      copy(column, enriched.column(count));
      const left = enriched.leading(count).orthonormalise(enriched.column(count), coefficients, scratch);
      if (left > DEPENDENT * length(column)) count++;
    };
    blocks.forEach((multiplier, other) => {
      for (let at = 0; isMultiplier[other] && at < bases[other].columns; at++) {
        for (const vector of [mode, image]) vector.values.fill(0);
        copy(bases[other].column(at), blockOf(mode, multiplier));
        jacobian.multiplyAdd(1, mode, image);
        append(blockOf(image, block));
      }
    });
    const required = count;
    for (let at = 0; at < own.columns; at++) append(own.column(at));
    return { basis: enriched.leading(count), required };
  });
}
