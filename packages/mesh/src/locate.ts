import type { MeshRegion, Point } from "./domain.js";
import { MeshError } from "./errors.js";
import { diameter, pointAt, simplexCount, widthOf, type Vertices } from "./geometry.js";
import { nearestInSimplex, type NearestPoint } from "./nearest-point.js";

export interface Location extends NearestPoint {
  readonly simplex: number;
}

/** The bounding box of the simplices `order[start]` to `order[end − 1]`. */
interface Branch {
  readonly start: number;
  readonly end: number;
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  children?: readonly Branch[];
}

const LEAF_SIZE = 8;
/** A chord leaves a circle by less than this share of its length, if it spans a quarter of it or less. */
const CURVED_SLACK = 0.25;
const ROUNDING_SLACK = 1e-6;

/** Finds points in a region of any dimension. Its tree of boxes grows only where it is searched. */
export class PointLocator {
  private readonly order: Int32Array;
  private readonly root: Branch;

  constructor(
    private readonly vertices: Vertices,
    private readonly region: MeshRegion,
  ) {
    this.order = new Int32Array(simplexCount(region)).map((_, simplex) => simplex);
    this.root = this.branch(0, this.order.length);
  }

  /** The nearest point of the region, however far off. */
  nearest(point: Point): Location {
    return this.search(this.root, point, { simplex: -1, barycentric: [], distance: Infinity });
  }

  /** As `nearest`, but throws `MeshError` unless the point is in the region or just off it. */
  locate(point: Point): Location {
    const { vertices, region } = this;
    const found = this.nearest(point);
    const slack =
      region.dimension === 0 || vertices.spaceDimension === 1
        ? ROUNDING_SLACK * widthOf(vertices)
        : CURVED_SLACK * diameter(vertices, region, found.simplex);
    if (found.distance <= slack) return found;
    const coordinates = point.slice(0, vertices.spaceDimension).join(", ");
    throw new MeshError(
      `The point (${coordinates}) lies outside, ${Number(found.distance.toPrecision(3))} away.`,
    );
  }

  private search(branch: Branch, point: Point, best: Location): Location {
    if (!(gap(branch, point) < best.distance)) return best;
    branch.children ??= this.split(branch);
    if (branch.children.length > 0) {
      const [a, b] = branch.children;
      const [near, far] = gap(a, point) <= gap(b, point) ? [a, b] : [b, a];
      return this.search(far, point, this.search(near, point, best));
    }
    const width = this.region.dimension + 1;
    for (const simplex of this.order.subarray(branch.start, branch.end)) {
      const corners = this.region.simplices.subarray(simplex * width, (simplex + 1) * width);
      const found = nearestInSimplex(
        Array.from(corners, (vertex) => pointAt(this.vertices, vertex)),
        point,
      );
      if (found.distance < best.distance) best = { ...found, simplex };
    }
    return best;
  }

  private coordinate(position: number, corner: number, axis: number): number {
    const vertex = this.region.simplices[this.order[position] * (this.region.dimension + 1) + corner];
    return this.vertices.points[vertex * this.vertices.spaceDimension + axis];
  }

  private branch(start: number, end: number): Branch {
    const lower: number[] = [];
    const upper: number[] = [];
    for (let axis = 0; axis < this.vertices.spaceDimension; axis++) {
      let [least, most] = [Infinity, -Infinity];
      for (let position = start; position < end; position++) {
        for (let corner = 0; corner <= this.region.dimension; corner++) {
          const coordinate = this.coordinate(position, corner, axis);
          if (coordinate < least) least = coordinate;
          if (coordinate > most) most = coordinate;
        }
      }
      lower.push(least);
      upper.push(most);
    }
    return { start, end, lower, upper };
  }

  private split({ start, end, lower, upper }: Branch): Branch[] {
    if (end - start <= LEAF_SIZE) return [];
    const sides = upper.map((top, axis) => top - lower[axis]);
    const axis = sides.indexOf(Math.max(...sides));
    const cut = lower[axis] + sides[axis] / 2;
    let middle = start;
    for (let position = start; position < end; position++) {
      let sum = 0;
      for (let corner = 0; corner <= this.region.dimension; corner++)
        sum += this.coordinate(position, corner, axis);
      if (sum >= cut * (this.region.dimension + 1)) continue;
      const simplex = this.order[position];
      this.order[position] = this.order[middle];
      this.order[middle++] = simplex;
    }
    if (middle === start || middle === end) middle = (start + end) >> 1;
    return [this.branch(start, middle), this.branch(middle, end)];
  }
}

function gap({ lower, upper }: Branch, point: Point): number {
  let square = 0;
  for (let axis = 0; axis < lower.length; axis++) {
    square += Math.max(lower[axis] - point[axis], point[axis] - upper[axis], 0) ** 2;
  }
  return Math.sqrt(square);
}
