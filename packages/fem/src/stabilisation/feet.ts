import type { Evaluator } from "@morphogen/assembly";
import {
  oppositeSides,
  PointLocator,
  type BoxAxis,
  type MeshRegion,
  type SimplexMesh,
} from "@morphogen/mesh";
import { simplexRule } from "../reference/quadrature.js";
import { Frame } from "../sites/frame.js";

/** A walk that has not arrived by now is circling, or the tree is quicker. */
const LONGEST_WALK = 200;

/** Finds the cells that hold the feet of characteristics, by walking from a cell nearby. */
export class FootFinder {
  /** Of the point last found. */
  readonly barycentric: Float64Array;
  private readonly opposite: Int32Array;
  private readonly locator: PointLocator;
  /** For each corner but the first and each axis, the slope of that corner's coordinate in every cell. */
  private readonly slopes: Float64Array[][];

  constructor(
    private readonly mesh: SimplexMesh,
    private readonly region: MeshRegion,
    private readonly axes: readonly BoxAxis[],
    evaluator: Evaluator,
  ) {
    this.barycentric = new Float64Array(region.dimension + 1);
    this.opposite = oppositeSides(region, []);
    this.locator = new PointLocator(mesh, region);
    const frame = new Frame(mesh, region, simplexRule(region.dimension, 1));
    this.slopes = frame.map.cornerGradients
      .slice(1)
      .map((gradient) => gradient.map((entry) => evaluator.sample(frame, entry)));
  }

  /** The cell of a point, wrapped round periodic axes. A point outside is moved to the nearest one inside. */
  find(point: [number, number, number], start: number): number {
    const { axes, barycentric } = this;
    for (let axis = 0; axis < axes.length; axis++) {
      const { from, to, periodic } = axes[axis];
      if (periodic) point[axis] -= (to - from) * Math.floor((point[axis] - from) / (to - from));
    }
    // On a surface, a far cell may hold the point's shadow too, so only the tree will do.
    const flat = this.region.dimension === this.mesh.spaceDimension;
    for (let cell = start, step = 0; flat && step < LONGEST_WALK; step++) {
      const lowest = this.weigh(point, cell);
      if (barycentric[lowest] >= -1e-12) return cell;
      const side = this.opposite[cell * barycentric.length + lowest];
      if (side < 0) break;
      cell = Math.floor(side / barycentric.length);
    }
    const nearest = this.locator.nearest(point);
    barycentric.set(nearest.barycentric);
    return nearest.simplex;
  }

  /** Fills `barycentric` for a cell, and returns the corner with the lowest weight. */
  private weigh(point: readonly number[], cell: number): number {
    const { barycentric, slopes } = this;
    const { points, spaceDimension } = this.mesh;
    const origin = this.region.simplices[cell * barycentric.length] * spaceDimension;
    barycentric[0] = 1;
    for (let corner = 1; corner < barycentric.length; corner++) {
      let weight = 0;
      for (let axis = 0; axis < spaceDimension; axis++)
        weight += slopes[corner - 1][axis][cell] * (point[axis] - points[origin + axis]);
      barycentric[corner] = weight;
      barycentric[0] -= weight;
    }
    let lowest = 0;
    for (let corner = 1; corner < barycentric.length; corner++)
      if (barycentric[corner] < barycentric[lowest]) lowest = corner;
    return lowest;
  }
}
