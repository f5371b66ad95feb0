import { dot, scale } from "@morphogen/linalg";
import { KernelModule, type Arena, type Vector } from "@morphogen/wasm";
import { encoded } from "../kernels/basis.generated.js";

type Kernel = (...sizesAndOffsets: number[]) => void;
type Kernels = Record<"addCombination" | "addProjection" | "rotate", Kernel>;

const module = KernelModule.fromBase64<Kernels>(encoded);

export function length(x: Vector): number {
  return Math.sqrt(dot(x, x));
}

/** (x, y) = (c·x + s·y, c·y − s·x). */
export function rotate(c: number, s: number, x: Vector, y: Vector): void {
  x.arena.kernels(module).rotate(x.length, c, s, x.offset, y.offset);
}

/** A matrix that is stored by columns: most often a basis. */
export class Columns {
  private readonly kernels: Kernels;

  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly entries: Vector,
  ) {
    this.kernels = entries.arena.kernels(module);
  }

  static zeros(arena: Arena, rows: number, columns: number): Columns {
    return new Columns(rows, columns, arena.vector(rows * columns));
  }

  column(index: number): Vector {
    return this.entries.part(index * this.rows, this.rows);
  }

  /** The first columns, sharing their storage. */
  leading(count: number): Columns {
    const columns = Math.min(count, this.columns);
    return new Columns(this.rows, columns, this.entries.part(0, this.rows * columns));
  }

  /** A copy of some rows. */
  pick(arena: Arena, rows: ArrayLike<number>): Columns {
    const picked = Columns.zeros(arena, rows.length, this.columns);
    const [from, to] = [this.entries.values, picked.entries.values];
    for (let column = 0; column < this.columns; column++) {
      for (let row = 0; row < rows.length; row++)
        to[column * rows.length + row] = from[column * this.rows + rows[row]];
    }
    return picked;
  }

  /** y += factor·A·x. The vectors are given by their offsets, so that a part of one costs nothing. */
  addCombination(factor: number, x: number, y: number): void {
    this.kernels.addCombination(this.rows, this.columns, this.entries.offset, factor, x, y);
  }

  /** y += factor·Aᵀ·x. */
  addProjection(factor: number, x: number, y: number): void {
    this.kernels.addProjection(this.rows, this.columns, this.entries.offset, factor, x, y);
  }

  /**
   * Takes from `x` its part in these orthonormal columns, twice, which is enough (Giraud et al., 2005). Adds that
   * part's coefficients to `coefficients`, and returns the length of what is left, which it scales to 1.
   */
  orthonormalise(x: Vector, coefficients: Vector, scratch: Vector): number {
    for (let pass = 0; pass < 2; pass++) {
      scratch.values.fill(0);
      this.addProjection(1, x.offset, scratch.offset);
      this.addCombination(-1, scratch.offset, x.offset);
      for (let column = 0; column < this.columns; column++)
        coefficients.values[column] += scratch.values[column];
    }
    const left = length(x);
    if (left > 0) scale(1 / left, x);
    return left;
  }
}
