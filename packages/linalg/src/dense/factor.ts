import { KernelModule, type Arena, type Indices, type Vector } from "@morphogen/wasm";
import type { Kernels } from "../kernel-function.js";
import { encoded } from "../kernels/factor.generated.js";
import { dot, maxNorm } from "../vector.js";
import type { DenseMatrix } from "./product.js";

const module =
  KernelModule.fromBase64<Kernels<"factorLu" | "solveLu" | "projectOut" | "choleskyColumn">>(encoded);

/** Below this share of the first pivot, a pivot is rounding error. */
const RANK_TOLERANCE = 1e-14;
/** Candidates this close are tied and the first one wins, so that rounding does not decide. */
const TIE = 1 + 1e-9;

/** LU with row pivoting of a square matrix, whose entries it overwrites. */
export class DenseLu {
  /** The largest entry over the least pivot: a lower estimate of the condition number, infinite if singular. */
  readonly condition: number;
  private readonly pivots: Indices;

  constructor(
    private readonly arena: Arena,
    private readonly size: number,
    private readonly entries: Vector,
  ) {
    this.pivots = arena.indices(size);
    this.condition =
      maxNorm(entries) / arena.kernels(module).factorLu(size, entries.offset, this.pivots.offset);
  }

  /** Overwrites one or more right-hand sides, which follow each other, with their solutions. */
  solve(columns: Vector): void {
    const { arena, size, entries, pivots } = this;
    arena.kernels(module).solveLu(size, entries.offset, pivots.offset, columns.length / size, columns.offset);
  }
}

/** Takes the largest of `sizes` up to `count` times, while it exceeds `share` of the first. */
function takeLargest(
  sizes: Vector,
  count: number,
  share: number,
  eliminate: (pivot: number, step: number) => void,
): Int32Array {
  const least = share * maxNorm(sizes);
  const chosen: number[] = [];
  while (chosen.length < count) {
    const { values } = sizes;
    let pivot = 0;
    for (let at = 1; at < values.length; at++) if (values[at] > TIE * Math.max(0, values[pivot])) pivot = at;
    if (!(values[pivot] > least)) break;
    eliminate(pivot, chosen.length);
    chosen.push(pivot);
  }
  return Int32Array.from(chosen);
}

/** The first pivots of QR with column pivoting; fewer than `count` if the rank is less. Overwrites the matrix. */
export function qrPivots(arena: Arena, { rows, columns, entries }: DenseMatrix, count: number): Int32Array {
  return arena.withScratch((scratch) => {
    const squares = scratch.vector(columns);
    for (let at = 0; at < columns; at++) {
      const column = entries.part(at * rows, rows);
      squares.values[at] = dot(column, column);
    }
    const { projectOut } = arena.kernels(module);
    return takeLargest(squares, count, RANK_TOLERANCE ** 2, (pivot) =>
      projectOut(rows, columns, entries.offset, pivot, squares.offset),
    );
  });
}

/** A positive definite matrix that is never formed. */
export interface ImplicitMatrix {
  readonly diagonal: Float64Array;
  column(index: number, out: Float64Array): void;
}

/** The first pivots of a pivoted Cholesky factorisation; fewer than `count` if the rank is less. */
export function choleskyPivots(arena: Arena, matrix: ImplicitMatrix, count: number): Int32Array {
  return arena.withScratch((scratch) => {
    const size = matrix.diagonal.length;
    const [diagonal, factor] = [scratch.vectorOf(matrix.diagonal), scratch.vector(size * count)];
    const { choleskyColumn } = arena.kernels(module);
    return takeLargest(diagonal, count, RANK_TOLERANCE, (pivot, step) => {
      matrix.column(pivot, factor.part(step * size, size).values);
      choleskyColumn(size, factor.offset, step, pivot, diagonal.offset);
    });
  });
}
