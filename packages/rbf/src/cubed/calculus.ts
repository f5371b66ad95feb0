import { once } from "@morphogen/assembly";
import {
  axpy,
  combine,
  denseProduct,
  dot,
  multiplyEntries,
  scale,
  type DenseMatrix,
  type DenseProduct,
} from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { Blend } from "./blend.js";
import { FACES, FaceGrid, frameOf, pointOn, tabulate } from "./faces.js";

/**
 * Derivatives on a sphere of fields that are stored windowed, f = w·u, on each face (Islas, 2021). The series
 * of a window is not exact, so a field's mean is set aside first; constants then stay constant to rounding.
 */
export class Calculus {
  readonly grid: FaceGrid;
  readonly length: number;
  readonly window: Vector;
  /** The weights that integrate a windowed field. */
  readonly areas = once(() => {
    const { grid } = this;
    const cell = ((2 * grid.reach * this.radius) / grid.size) ** 2;
    return tabulate(
      grid.ticks,
      (face, t, p) => cell / ((1 + t * t + p * p) ** 1.5 * grid.totalWindow(pointOn(face, t, p))),
    );
  });
  private readonly multiply: DenseProduct;
  private readonly blend: Blend;
  private readonly derivative: DenseMatrix;
  private readonly windowSquare: number;
  /** r/radius at each point, and the slope of the window along each tick. */
  private readonly stretch: Float64Array;
  private readonly slopes: Float64Array;
  private readonly work: Readonly<Record<"varying" | "values" | "alongT" | "alongP", Vector>>;

  constructor(
    private readonly arena: Arena,
    size: number,
    private readonly radius: number,
  ) {
    const grid = (this.grid = new FaceGrid(size));
    this.length = 6 * size * size;
    this.multiply = denseProduct(arena);
    this.blend = new Blend(arena, this.multiply, grid, grid.ticks);
    this.derivative = this.matrix(
      grid.circulant((mode) => (2 * mode < size ? (Math.PI * mode) / grid.reach : 0), "odd"),
    );
    this.window = arena.vectorOf(tabulate(grid.ticks, (_, t, p) => grid.window(t) * grid.window(p)));
    this.windowSquare = dot(this.window, this.window);
    this.stretch = tabulate(grid.ticks, (_, t, p) => Math.sqrt(1 + t * t + p * p) / radius);
    this.slopes = grid.ticks.map((t) => grid.windowSlope(t));
    this.work = { varying: this.field(), values: this.field(), alongT: this.field(), alongP: this.field() };
  }

  field(): Vector {
    return this.arena.vector(this.length);
  }

  matrix(entries: Float64Array): DenseMatrix {
    return { rows: this.grid.size, columns: this.grid.size, entries: this.arena.vectorOf(entries) };
  }

  /** The points of all faces on the unit sphere, three numbers each. */
  directions(ticks = this.grid.ticks): Float64Array {
    const components = [0, 1, 2].map((axis) => tabulate(ticks, (face, t, p) => pointOn(face, t, p)[axis]));
    return new Float64Array(3 * components[0].length).map((_, at) => components[at % 3][Math.floor(at / 3)]);
  }

  /** Prepares `values` for other points of the faces. */
  blendAt(ticks: Float64Array): Blend {
    return new Blend(this.arena, this.multiply, this.grid, ticks);
  }

  /** u itself. */
  values(windowed: Vector, out: Vector, blend = this.blend): void {
    const mean = this.setMeanAside(windowed);
    blend.apply(this.work.varying, out);
    const { values } = out;
    for (let at = 0; at < values.length; at++) values[at] += mean;
  }

  /** The three components of w·∇u = ∇f − u·∇w. */
  gradient(windowed: Vector, out: readonly Vector[]): void {
    const { varying, values } = this.work;
    this.setMeanAside(windowed);
    this.blend.apply(varying, values);
    this.differentiate(varying, values);
    out.forEach((component, axis) => this.addComponent(axis, 1, component, 0));
  }

  /** out += factor·w·∇·h, for the windowed components of h. */
  addDivergence(components: readonly Vector[], factor: number, out: Vector): void {
    components.forEach((component, axis) => {
      this.blend.apply(component, this.work.values);
      this.differentiate(component, this.work.values);
      this.addComponent(axis, factor, out, 1);
    });
  }

  /** As `addDivergence`, for h = b·u with u known, which needs no blend of its own. */
  addFluxDivergence(
    velocity: readonly Vector[],
    windowed: Vector,
    factor: number,
    out: Vector,
    scratch: Vector,
  ): void {
    const { varying, values } = this.work;
    this.values(windowed, scratch);
    velocity.forEach((component, axis) => {
      multiplyEntries(component, windowed, varying);
      multiplyEntries(component, scratch, values);
      this.differentiate(varying, values);
      this.addComponent(axis, factor, out, 1);
    });
  }

  /** Replaces a field by its mean over the sphere. */
  average(windowed: Vector): void {
    const [areas, field, window] = [this.areas(), windowed.values, this.window.values];
    let [total, area] = [0, 0];
    for (let at = 0; at < areas.length; at++) {
      total += areas[at] * field[at];
      area += areas[at] * window[at];
    }
    scale(total / area, this.window, windowed);
  }

  /** Applies a matrix along both axes of every face, in place. The mean passes unchanged. */
  smooth(matrix: DenseMatrix, windowed: Vector): void {
    const { varying, alongT } = this.work;
    const mean = this.setMeanAside(windowed);
    this.alongAxis("t", matrix, varying, alongT);
    this.alongAxis("p", matrix, alongT, windowed);
    axpy(mean, this.window, windowed);
  }

  private setMeanAside(windowed: Vector): number {
    const mean = dot(windowed, this.window) / this.windowSquare;
    combine(1, windowed, -mean, this.window, this.work.varying);
    return mean;
  }

  private alongAxis(axis: "t" | "p", matrix: DenseMatrix, from: Vector, out: Vector): void {
    const { size } = this.grid;
    out.values.fill(0);
    if (axis === "t") return this.multiply(1, matrix, { rows: size, columns: 6 * size, entries: from }, out);
    for (const face of FACES) {
      const [entries, result] = [from, out].map((vector) => vector.part(face * size * size, size * size));
      this.multiply(1, { rows: size, columns: size, entries }, { ...matrix, transposed: true }, result);
    }
  }

  /** Leaves r·w·∂u/∂t and r·w·∂u/∂p in the work space. */
  private differentiate(windowed: Vector, blended: Vector): void {
    this.alongAxis("t", this.derivative, windowed, this.work.alongT);
    this.alongAxis("p", this.derivative, windowed, this.work.alongP);
    const [alongT, alongP, u, w] = [this.work.alongT, this.work.alongP, blended, this.window].map(
      ({ values }) => values,
    );
    const { stretch, slopes } = this;
    for (let at = 0, line = 0; at < u.length; line++) {
      const slopeP = slopes[line % slopes.length];
      for (let j = 0; j < slopes.length; j++, at++) {
        alongT[at] = stretch[at] * (alongT[at] - u[at] * w[at] * slopes[j]);
        alongP[at] = stretch[at] * (alongP[at] - u[at] * w[at] * slopeP);
      }
    }
  }

  /** out = keep·out + factor·(a component of r·[(a − t·c)·∂/∂t + (b − p·c)·∂/∂p]), with (c, a, b) the face's frame. */
  private addComponent(axis: number, factor: number, out: Vector, keep: 0 | 1): void {
    const { size, ticks } = this.grid;
    const [alongT, alongP, sums] = [this.work.alongT.values, this.work.alongP.values, out.values];
    if (keep === 0) sums.fill(0);
    for (let at = 0, line = 0; at < sums.length; line++) {
      const frame = frameOf(Math.floor(line / size));
      const centre = axis === frame.centre ? frame.sign : 0;
      const [a, ofP] = [Number(axis === frame.t), Number(axis === frame.p) - ticks[line % size] * centre];
      for (let j = 0; j < size; j++, at++)
        sums[at] += factor * ((a - ticks[j] * centre) * alongT[at] + ofP * alongP[at]);
    }
  }
}
