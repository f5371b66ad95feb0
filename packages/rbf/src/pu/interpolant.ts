import { DenseLu, type DenseProduct } from "@morphogen/linalg";
import { pickTriples, triple, type Point, type PointCloud } from "@morphogen/mesh";
import type { Arena, Vector } from "@morphogen/wasm";
import type { Kernel } from "../kernels.js";
import { squareTo } from "../support.js";
import { fitSurface, type Projection } from "./fitted-surface.js";

export interface Basis {
  readonly kernel: Kernel;
  readonly constant: boolean;
  /** Each patch first moves its points on to a smooth surface. */
  readonly smooths: boolean;
}

/** Interpolation on the members of one patch. Its memory is its arena's. */
export class Interpolant {
  readonly count: number;
  /** One more than `count` with the constant term. */
  readonly size: number;
  readonly factors: DenseLu;
  private readonly points: Float64Array;
  private readonly normals: Float64Array;
  private readonly project?: Projection;

  constructor(
    private readonly arena: Arena,
    private readonly basis: Basis,
    cloud: PointCloud,
    members: Int32Array,
    private readonly shape: number,
  ) {
    this.points = pickTriples(cloud.points, members);
    this.normals = pickTriples(cloud.normals, members);
    this.count = members.length;
    this.project = basis.smooths
      ? fitSurface(arena, { points: this.points, normals: this.normals })
      : undefined;
    for (let node = 0; this.project && node < this.count; node++) {
      const { point, normal } = this.project(triple(this.points, node));
      this.points.set(point, 3 * node);
      this.normals.set(normal, 3 * node);
    }
    this.size = this.count + Number(basis.constant);
    const matrix = arena.vector(this.size ** 2);
    const { values } = matrix;
    for (let node = 0; node < this.count; node++)
      this.addBasis(triple(this.points, node), 1, values, node * this.size);
    if (basis.constant) values.fill(1, this.count * this.size, this.size ** 2 - 1);
    this.factors = new DenseLu(arena, this.size, matrix);
  }

  /** The weights of the members' values in Σ weight·interpolant(point). */
  weightsOf(samples: Iterable<{ readonly point: Point; readonly weight: number }>): Float64Array {
    const moments = this.arena.vector(this.size);
    for (const { point, weight } of samples)
      this.addBasis(this.project?.(point).point ?? point, weight, moments.values, 0);
    this.factors.solve(moments);
    return moments.values.slice(0, this.count);
  }

  /**
   * The three components G of the surface gradient, and then the Laplacian ΣG² (Fuselier and Wright, 2013).
   * The row of member i starts at i·size.
   */
  operators(multiply: DenseProduct): Vector[] {
    const { size } = this;
    const [laplacian, ...gradient] = [0, 1, 2, 3].map(() => this.arena.vector(size * size));
    this.differentiateBasis(gradient.map(({ values }) => values));
    for (const entries of gradient) {
      this.factors.solve(entries);
      // The constant's own column is zero, so it drops out of the square.
      const matrix = { rows: size, columns: size, entries };
      multiply(1, matrix, matrix, laplacian);
    }
    return [...gradient, laplacian];
  }

  /** (GₐG_b + G_bGₐ)/2 for some pairs of axes, laid out as `operators`. */
  secondDerivatives(multiply: DenseProduct, pairs: readonly (readonly number[])[]): Vector[] {
    const { size } = this;
    const gradient = this.operators(multiply).map((entries) => ({ rows: size, columns: size, entries }));
    return pairs.map(([a, b]) => {
      const entries = this.arena.vector(size * size);
      multiply(0.5, gradient[a], gradient[b], entries);
      multiply(0.5, gradient[b], gradient[a], entries);
      return entries;
    });
  }

  private addBasis(point: Point, weight: number, out: Float64Array, start: number): void {
    const { points, count, basis, shape } = this;
    for (let node = 0; node < count; node++)
      out[start + node] += weight * basis.kernel.phi(shape * shape * squareTo(points, node, point));
    if (basis.constant) out[start + count] += weight;
  }

  /** The tangential gradient of every basis function at every member. */
  private differentiateBasis([alongX, alongY, alongZ]: Float64Array[]): void {
    const { points, normals, count, size, basis } = this;
    const square = this.shape ** 2;
    for (let i = 0; i < count; i++) {
      const [nx, ny, nz] = triple(normals, i);
      for (let l = 0; l < count; l++) {
        if (l === i) continue;
        const x = points[3 * i] - points[3 * l];
        const y = points[3 * i + 1] - points[3 * l + 1];
        const z = points[3 * i + 2] - points[3 * l + 2];
        const psi = square * basis.kernel.psi(square * (x * x + y * y + z * z));
        const height = nx * x + ny * y + nz * z;
        alongX[i * size + l] = psi * (x - height * nx);
        alongY[i * size + l] = psi * (y - height * ny);
        alongZ[i * size + l] = psi * (z - height * nz);
      }
    }
  }
}
