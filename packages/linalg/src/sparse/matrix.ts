import { KernelModule, type Arena, type Indices, type Vector } from "@morphogen/wasm";
import type { Kernels } from "../kernel-function.js";
import { encoded } from "../kernels/sparse.generated.js";

const module = KernelModule.fromBase64<Kernels<"multiplyAdd" | "multiplyTransposedAdd">>(encoded);

/** Nanoseconds. */
const ENTRY_WORK = 0.7;

/** Where a matrix has entries, in compressed rows. Columns ascend within a row, without repeats. */
export interface SparsePattern {
  readonly rows: number;
  readonly columns: number;
  /** `rows + 1` positions in `column`. */
  readonly rowStart: Indices;
  readonly column: Indices;
}

/** A matrix whose entries may change while its pattern stays. */
export class SparseMatrix {
  constructor(
    readonly pattern: SparsePattern,
    readonly entries: Vector,
  ) {}

  static zeros(arena: Arena, pattern: SparsePattern): SparseMatrix {
    return new SparseMatrix(pattern, arena.vector(pattern.column.length));
  }

  /** y += factor·A·x. */
  multiplyAdd(factor: number, x: Vector, y: Vector): void {
    const { rows, rowStart, column } = this.pattern;
    const args = [rowStart.offset, column.offset, this.entries.offset, factor, x.offset, y.offset];
    y.arena.threads.split(y.arena.kernels(module).multiplyAdd, rows, ENTRY_WORK * column.length, ...args);
  }

  /** y += factor·Aᵀ·x. */
  multiplyTransposedAdd(factor: number, x: Vector, y: Vector): void {
    const { rows, rowStart, column } = this.pattern;
    y.arena
      .kernels(module)
      .multiplyTransposedAdd(
        rows,
        rowStart.offset,
        column.offset,
        this.entries.offset,
        factor,
        x.offset,
        y.offset,
      );
  }
}
