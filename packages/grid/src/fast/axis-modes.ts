import { axisTransform, copy, denseProduct, phaseStep, symmetricEigenpairs } from "@morphogen/linalg";
import type { AxisTransform, DenseMatrix, TransformKind } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { product } from "../lattice/line.js";
import { once } from "../once.js";
import { secondDifference, symmetriser, type AxisDiffusion } from "./separable.js";

/** The eigenvectors of the second derivative along one axis, with their eigenvalues. */
export interface AxisModes extends AxisTransform {
  readonly eigenvalues: readonly number[];
}

/** Makes modes on demand. Species with the same kinds of wall share them. */
export class ModeStore {
  private readonly known = new Map<string, AxisModes>();
  private readonly multiply = once(() => denseProduct(this.arena));
  private readonly work = once(() => this.arena.vector(product(this.shape)));

  constructor(
    private readonly arena: Arena,
    readonly shape: readonly number[],
  ) {}

  of(part: AxisDiffusion): AxisModes {
    const key = [part.axis, ...part.fixed].join();
    const modes = this.known.get(key) ?? (part.line.atCorners ? this.denseModes(part) : this.waves(part));
    this.known.set(key, modes);
    return modes;
  }

  private waves({ axis, line, fixed }: AxisDiffusion): AxisModes {
    const kinds: TransformKind[] = ["cosine", "sine-cosine", "cosine-sine", "sine"];
    const kind = line.periodic ? "fourier" : kinds[Number(fixed[0]) + 2 * Number(fixed[1])];
    const eigenvalues = Array.from({ length: line.size }, (_, k) => {
      const step = phaseStep(kind, line.size, k);
      return -(((line.spectral ? step : 2 * Math.sin(step / 2)) / line.spacing) ** 2);
    });
    return { ...axisTransform(this.arena, kind, this.shape, axis), eigenvalues };
  }

  /** T = W^−½·Q·Λ·Qᵀ·W^½, from the symmetric matrix W^½·T·W^−½. */
  private denseModes(part: AxisDiffusion): AxisModes {
    const { size } = part.line;
    const rows = secondDifference(part);
    const roots = Array.from({ length: size }, (_, node) => Math.sqrt(symmetriser(part, node)));
    const symmetric = roots.map((root, i) =>
      Float64Array.from(roots, (other, j) =>
        Math.abs(j - i) > 1 ? 0 : (root * rows[2 * i + 1 + j]) / other,
      ),
    );
    const pairs = symmetricEigenpairs(symmetric).reverse();
    const eigenvalues = pairs.map(({ value }) => value);
    if (!part.fixed.includes(true)) eigenvalues[0] = 0;
    const matrix = (power: number, transposed: boolean): DenseMatrix => {
      const entries = this.arena.vector(size * size);
      pairs.forEach(({ vector }, k) =>
        entries.values.set(
          vector.map((value, i) => value * roots[i] ** power),
          k * size,
        ),
      );
      return { rows: size, columns: size, entries, transposed };
    };
    return {
      forward: this.along(part.axis, matrix(1, true)),
      inverse: this.along(part.axis, matrix(-1, false)),
      eigenvalues,
    };
  }

  /** Applies a square matrix to every line along an axis. */
  private along(axis: number, matrix: DenseMatrix): (x: Vector, out: Vector) => void {
    const [multiply, work] = [this.multiply(), this.work()];
    const [inner, size] = [product(this.shape.slice(0, axis)), matrix.rows];
    const flipped = { ...matrix, transposed: !matrix.transposed };
    return (x, out) => {
      work.values.fill(0);
      if (inner === 1) multiply(1, matrix, { rows: size, columns: x.length / size, entries: x }, work);
      for (let start = 0; inner > 1 && start < x.length; start += inner * size) {
        multiply(
          1,
          { rows: inner, columns: size, entries: x.part(start, inner * size) },
          flipped,
          work.part(start, inner * size),
        );
      }
      copy(work, out);
    };
  }
}
