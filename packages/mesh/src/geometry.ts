import type { Domain, MeshRegion, Point, SimplexMesh } from "./domain.js";

/** All that geometry needs of a mesh. */
export type Vertices = Pick<SimplexMesh, "points" | "spaceDimension">;

export function vertexCount({ points, spaceDimension }: Vertices): number {
  return points.length / spaceDimension;
}

export function simplexCount({ simplices, dimension }: MeshRegion): number {
  return simplices.length / (dimension + 1);
}

export function pointAt({ points, spaceDimension }: Vertices, vertex: number): Point {
  const first = vertex * spaceDimension;
  return [
    points[first],
    spaceDimension > 1 ? points[first + 1] : 0,
    spaceDimension > 2 ? points[first + 2] : 0,
  ];
}

export function distance({ points, spaceDimension }: Vertices, a: number, b: number): number {
  let square = 0;
  for (let axis = 0; axis < spaceDimension; axis++) {
    square += (points[a * spaceDimension + axis] - points[b * spaceDimension + axis]) ** 2;
  }
  return Math.sqrt(square);
}

export function centroid({ points, spaceDimension }: Vertices, region: MeshRegion, simplex: number): Point {
  const width = region.dimension + 1;
  const centre: [number, number, number] = [0, 0, 0];
  for (let axis = 0; axis < spaceDimension; axis++) {
    for (let corner = 0; corner < width; corner++) {
      centre[axis] += points[region.simplices[simplex * width + corner] * spaceDimension + axis];
    }
    centre[axis] /= width;
  }
  return centre;
}

/** The longest edge. */
export function diameter(vertices: Vertices, { dimension, simplices }: MeshRegion, simplex: number): number {
  const first = simplex * (dimension + 1);
  let longest = 0;
  for (let i = 0; i < dimension; i++) {
    for (let j = i + 1; j <= dimension; j++) {
      longest = Math.max(longest, distance(vertices, simplices[first + i], simplices[first + j]));
    }
  }
  return longest;
}

/** Three coordinates of each of up to three edges; scratch for `signedMeasure`. */
const edge = new Float64Array(9);

/** Length, area or volume, and 1 for a point. It is negative for an inverted simplex of full dimension. */
export function signedMeasure(
  vertices: Vertices,
  { dimension, simplices }: MeshRegion,
  simplex: number,
): number {
  if (dimension === 0) return 1;
  const { points, spaceDimension } = vertices;
  const first = simplex * (dimension + 1);
  const origin = simplices[first] * spaceDimension;
  for (let k = 0; k < dimension; k++) {
    const tip = simplices[first + k + 1] * spaceDimension;
    for (let axis = 0; axis < 3; axis++) {
      edge[3 * k + axis] = axis < spaceDimension ? points[tip + axis] - points[origin + axis] : 0;
    }
  }
  if (dimension === 1) return spaceDimension === 1 ? edge[0] : Math.hypot(edge[0], edge[1], edge[2]);
  const normalX = edge[1] * edge[5] - edge[2] * edge[4];
  const normalY = edge[2] * edge[3] - edge[0] * edge[5];
  const normalZ = edge[0] * edge[4] - edge[1] * edge[3];
  if (dimension === 2) return (spaceDimension === 2 ? normalZ : Math.hypot(normalX, normalY, normalZ)) / 2;
  return (normalX * edge[6] + normalY * edge[7] + normalZ * edge[8]) / 6;
}

/** The length, area or volume of each simplex. A point has measure 1. */
export function simplexMeasures(vertices: Vertices, region: MeshRegion): Float64Array {
  const measures = new Float64Array(simplexCount(region));
  for (let simplex = 0; simplex < measures.length; simplex++) {
    measures[simplex] = Math.abs(signedMeasure(vertices, region, simplex));
  }
  return measures;
}

export function regionMeasure(vertices: Vertices, region: MeshRegion): number {
  return simplexMeasures(vertices, region).reduce((sum, measure) => sum + measure, 0);
}

/** Swaps two corners of each inverted cell, in place. */
export function orientCells(vertices: Vertices, cells: MeshRegion): void {
  if (cells.dimension !== vertices.spaceDimension) return;
  const { simplices, dimension } = cells;
  for (let cell = 0; cell < simplexCount(cells); cell++) {
    if (signedMeasure(vertices, cells, cell) >= 0) continue;
    const last = cell * (dimension + 1) + dimension;
    [simplices[last - 1], simplices[last]] = [simplices[last], simplices[last - 1]];
  }
}

export function boundsOf({ points, spaceDimension }: Vertices): Domain["bounds"] {
  const lower: [number, number, number] = [0, 0, 0];
  const upper: [number, number, number] = [0, 0, 0];
  for (let axis = 0; axis < spaceDimension; axis++) {
    lower[axis] = upper[axis] = points[axis];
    for (let entry = axis; entry < points.length; entry += spaceDimension) {
      lower[axis] = Math.min(lower[axis], points[entry]);
      upper[axis] = Math.max(upper[axis], points[entry]);
    }
  }
  return { lower, upper };
}

/** The longest side of the bounding box. */
export function widthOf(vertices: Vertices): number {
  const { lower, upper } = boundsOf(vertices);
  return Math.max(...upper.map((top, axis) => top - lower[axis]));
}
