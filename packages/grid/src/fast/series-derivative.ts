import { axisTransform, phaseStep, type AxisTransform } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { product, shapeOf, type Lattice } from "../lattice/line.js";

/** The derivative of wave `from` is `factor` times wave `to`. */
interface Link {
  readonly from: number;
  readonly to: number;
  readonly factor: number;
}

/** The first derivative of a series along one axis, by transforms. */
export class SeriesDerivative {
  private readonly waves: AxisTransform;
  /** Cosines turn into sines; Fourier waves stay among themselves. */
  private readonly slopes: AxisTransform;
  private readonly links: readonly Link[];
  private readonly coefficients: Vector;
  private readonly inner: number;
  private readonly length: number;

  constructor(arena: Arena, lattice: Lattice, axis: number) {
    const { size, periodic, spacing } = lattice[axis];
    const shape = shapeOf(lattice);
    const kind = periodic ? "fourier" : "cosine";
    this.waves = axisTransform(arena, kind, shape, axis);
    this.slopes = periodic ? this.waves : axisTransform(arena, "sine", shape, axis);
    this.links = Array.from({ length: size - 1 }, (_, index) => {
      const from = index + 1;
      const sign = periodic ? Math.sign(2 * from - size) : -1;
      return {
        from,
        to: periodic ? size - from : from - 1,
        factor: (sign * phaseStep(kind, size, from)) / spacing,
      };
    });
    this.coefficients = arena.vector(product(shape));
    this.inner = product(shape.slice(0, axis));
    this.length = size;
  }

  /** Replaces `x` by D·x, or by Dᵀ·x. */
  apply(x: Vector, transposed: boolean): void {
    const { inner } = this;
    (transposed ? this.slopes : this.waves).forward(x, this.coefficients);
    const [given, out] = [this.coefficients.values, x.values.fill(0)];
    for (let slab = 0; slab < out.length; slab += inner * this.length) {
      for (const { from, to, factor } of this.links) {
        const source = slab + inner * (transposed ? to : from);
        const target = slab + inner * (transposed ? from : to);
        for (let i = 0; i < inner; i++) out[target + i] = factor * given[source + i];
      }
    }
    (transposed ? this.waves : this.slopes).inverse(x, x);
  }
}
