import {
  copy,
  denseProduct,
  fill,
  symmetricEigenpairs,
  type AxisTransform,
  type DenseMatrix,
} from "@morphogen/linalg";
import { KernelModule, type Arena, type Kernel, type Vector } from "@morphogen/wasm";
import { encoded } from "../kernels/halves.generated.js";
import { product } from "../lattice/line.js";
import { secondDifference, symmetriser, type AxisDiffusion } from "./separable.js";

const module = KernelModule.fromBase64<{ split: Kernel; join: Kernel }>(encoded);

type LineMap = (x: Vector, out: Vector) => void;

/** The modes of the `ecdf` stencil: T = W^−½·Q·Λ·Qᵀ·W^½, from the symmetric matrix W^½·T·W^−½. */
export function denseModes(
  arena: Arena,
  shape: readonly number[],
  part: AxisDiffusion,
): AxisTransform & { eigenvalues: number[] } {
  const rows = secondDifference(part);
  const roots = Array.from({ length: part.line.size }, (_, node) => Math.sqrt(symmetriser(part, node)));
  const symmetric = roots.map((root, i) =>
    Float64Array.from(roots, (other, j) => (Math.abs(j - i) > 1 ? 0 : (root * rows[2 * i + 1 + j]) / other)),
  );
  const pairs = symmetricEigenpairs(symmetric).reverse();
  const eigenvalues = pairs.map(({ value }) => value);
  if (!part.fixed.includes(true)) eigenvalues[0] = 0;

  const lines = new LineProducts(arena, shape, part.axis);
  const [forward, inverse] = [true, false].map((toModes) => {
    const modes = pairs.map(({ vector }) => vector.map((value, i) => value * roots[i] ** (toModes ? 1 : -1)));
    return part.fixed[0] === part.fixed[1] ? lines.byHalves(modes, toModes) : lines.whole(modes, toModes);
  });
  return { forward, inverse, eigenvalues };
}

/** Multiplies every line along one axis by a matrix of modes, or by its transpose. */
class LineProducts {
  private readonly multiply;
  private readonly inner: number;
  private readonly length: number;
  private readonly outer: number;
  private readonly work: readonly Vector[];

  constructor(
    private readonly arena: Arena,
    shape: readonly number[],
    axis: number,
  ) {
    this.multiply = denseProduct(arena);
    [this.inner, this.length, this.outer] = [
      product(shape.slice(0, axis)),
      shape[axis],
      product(shape.slice(axis + 1)),
    ];
    this.work = [0, 1].map(() => arena.vector(this.inner * (this.length + 1) * this.outer));
  }

  whole(modes: readonly Float64Array[], transposed: boolean): LineMap {
    const matrix = this.matrixOf(modes, this.length, transposed);
    const result = this.work[0].part(0, this.inner * this.length * this.outer);
    return (x, out) => {
      this.apply(matrix, x, result);
      copy(result, out);
    };
  }

  /** Between like walls the modes are even and odd in turn, so two products of half the size do. */
  byHalves(modes: readonly Float64Array[], toModes: boolean): LineMap {
    const { inner, length, outer } = this;
    const half = Math.ceil(length / 2);
    const size = inner * half * outer;
    const { split, join } = this.arena.kernels(module);
    const [given, results] = this.work;
    const products = [1, -1].map((sign, parity) => {
      const own = modes.filter((_, k) => k % 2 === parity);
      const halves = own.map((mode) =>
        mode.slice(0, half).map((value, i) => (value + sign * mode[length - 1 - i]) / 2),
      );
      return [
        this.matrixOf(halves, half, toModes),
        given.part(parity * size, size),
        results.part(parity * size, size),
      ] as const;
    });
    return (x, out) => {
      split(Number(toModes), inner, length, outer, x.offset, given.offset);
      for (const [matrix, from, to] of products) this.apply(matrix, from, to);
      join(Number(!toModes), inner, length, outer, out.offset, results.offset);
    };
  }

  private matrixOf(columns: readonly Float64Array[], size: number, transposed: boolean): DenseMatrix {
    const entries = this.arena.vector(size * size);
    columns.forEach((column, k) => entries.values.set(column, k * size));
    return { rows: size, columns: size, entries, transposed };
  }

  private apply(matrix: DenseMatrix, x: Vector, out: Vector): void {
    const { inner, outer, multiply } = this;
    const size = matrix.rows;
    fill(0, out);
    if (inner === 1) return multiply(1, matrix, { rows: size, columns: outer, entries: x }, out);
    const flipped = { ...matrix, transposed: !matrix.transposed };
    for (let start = 0; start < x.length; start += inner * size) {
      multiply(
        1,
        { rows: inner, columns: size, entries: x.part(start, inner * size) },
        flipped,
        out.part(start, inner * size),
      );
    }
  }
}
