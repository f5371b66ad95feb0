import { simplexCount } from "./geometry.js";
import { forEachNearPair, type PlacedRegion } from "./near-pairs.js";
import { dot } from "./point.js";

/** A simplex that lies in one simplex of each of two regions. Its arrays are good only during the call. */
export interface Overlap {
  readonly first: number;
  readonly second: number;
  /** Its measure, as a share of that of `first`. */
  readonly share: number;
  /** For each of its corners, the barycentric coordinates in `first`, followed by those in `second`. */
  readonly corners: readonly (readonly number[])[];
  /** Likewise for the corners of `first` itself. */
  readonly whole: readonly (readonly number[])[];
}

/** In barycentric coordinates. */
const ROUNDING = 1e-9;
/** How far off a simplex's line or plane a point may lie, relative to its first edge. */
const FLATNESS = 1e-6;

/** Barycentric coordinates in the simplices of a region. */
class Charts {
  /** For each simplex, its edges from corner 0 and then their dual vectors. They are found on first use. */
  private readonly vectors: Float64Array;
  private readonly found: Uint8Array;

  constructor(private readonly region: PlacedRegion) {
    this.found = new Uint8Array(simplexCount(region));
    this.vectors = new Float64Array(this.found.length * 2 * region.dimension * region.spaceDimension);
  }

  /** Fills the second half of `out` for a vertex of another mesh. False if it is off the simplex's line or plane. */
  locate(simplex: number, from: Float64Array, vertex: number, out: number[]): boolean {
    const { dimension, simplices, points, spaceDimension: size } = this.region;
    const { vectors } = this;
    const [edges, width] = [simplex * 2 * dimension * size, dimension + 1];
    const origin = simplices[simplex * width] * size;
    if (!this.found[simplex]) this.prepare(simplex);
    out[width] = 1;
    for (let k = 0; k < dimension; k++) {
      let along = 0;
      for (let axis = 0; axis < size; axis++)
        along +=
          vectors[edges + (dimension + k) * size + axis] *
          (from[vertex * size + axis] - points[origin + axis]);
      out[width + 1 + k] = along;
      out[width] -= along;
    }
    if (dimension === size) return true;
    let [off, scale] = [0, 0];
    for (let axis = 0; axis < size; axis++) {
      let rest = from[vertex * size + axis] - points[origin + axis];
      for (let k = 0; k < dimension; k++) rest -= out[width + 1 + k] * vectors[edges + k * size + axis];
      off += rest ** 2;
      scale += dimension > 0 ? vectors[edges + axis] ** 2 : 0;
    }
    return dimension === 0 || off <= FLATNESS ** 2 * scale;
  }

  private prepare(simplex: number): void {
    const { dimension, simplices, points, spaceDimension: size } = this.region;
    const first = simplex * (dimension + 1);
    const edges: number[][] = [];
    for (let k = 1; k <= dimension; k++) {
      edges.push([]);
      for (let axis = 0; axis < size; axis++)
        edges[k - 1].push(
          points[simplices[first + k] * size + axis] - points[simplices[first] * size + axis],
        );
    }
    // Gauss–Jordan elimination on the Gram matrix turns the edges into their duals.
    const duals = edges.slice();
    edges.forEach((edge, k) => {
      const scale = dot(duals[k], edge);
      const pivot = duals[k].map((entry) => entry / scale);
      duals.forEach((dual, row) => {
        const factor = dot(dual, edge);
        duals[row] = row === k ? pivot : dual.map((entry, axis) => entry - factor * pivot[axis]);
      });
    });
    edges
      .concat(duals)
      .forEach((vector, k) => this.vectors.set(vector, (simplex * 2 * dimension + k) * size));
    this.found[simplex] = 1;
  }
}

type Corners = Overlap["corners"];

/** Keeps the part of a simplex where the coordinates from `index` on are not negative, as simplices. It restores `corners`. */
function clip(
  corners: (readonly number[])[],
  share: number,
  index: number,
  keep: (corners: Corners, share: number) => void,
): void {
  if (index === corners[0].length) return keep(corners, share);
  let inside = -1;
  let outside = -1;
  for (let corner = corners.length - 1; corner >= 0; corner--) {
    if (corners[corner][index] > ROUNDING) inside = corner;
    else if (corners[corner][index] < -ROUNDING) outside = corner;
  }
  if (inside < 0) return;
  if (outside < 0) return clip(corners, share, index + 1, keep);
  const from = corners[inside];
  const to = corners[outside];
  const way = from[index] / (from[index] - to[index]);
  const crossing = from.slice();
  for (let k = 0; k < from.length; k++) crossing[k] += way * (to[k] - from[k]);
  corners[outside] = crossing;
  clip(corners, share * way, index, keep);
  corners[outside] = to;
  corners[inside] = crossing;
  clip(corners, share * (1 - way), index, keep);
  corners[inside] = from;
}

function isBeyondFacet(corners: Corners): boolean {
  for (let index = corners.length; index < 2 * corners.length; index++) {
    let most = -Infinity;
    for (const corner of corners) most = Math.max(most, corner[index]);
    if (most <= ROUNDING) return true;
  }
  return false;
}

/** Goes through the common refinement of two regions of one dimension, wherever they cover the same points. */
export function forEachOverlap(a: PlacedRegion, b: PlacedRegion, visit: (overlap: Overlap) => void): void {
  const width = a.dimension + 1;
  const whole = Array.from({ length: width }, (_, corner) =>
    Array.from({ length: 2 * width }, (_, k) => Number(k === corner)),
  );
  const charts = new Charts(b);
  forEachNearPair(a, b, (first, second) => {
    for (let corner = 0; corner < width; corner++)
      if (!charts.locate(second, a.points, a.simplices[first * width + corner], whole[corner])) return;
    if (!isBeyondFacet(whole))
      clip(whole.slice(), 1, width, (corners, share) => visit({ first, second, share, corners, whole }));
  });
}

/** A point of a simplex with such corners, by its coordinates in the first simplex (side 0) or in the second. */
export function overlapPoint(corners: Corners, point: readonly number[], side: number): number[] {
  const first = side * corners.length;
  const coordinates = point.slice();
  for (let k = 0; k < point.length; k++) {
    let coordinate = 0;
    for (let corner = 0; corner < corners.length; corner++)
      coordinate += point[corner] * corners[corner][first + k];
    coordinates[k] = coordinate;
  }
  return coordinates;
}
