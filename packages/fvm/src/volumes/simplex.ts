// The geometry of one simplex, and of the part of the Voronoi diagram that lies in it.
import {
  cross,
  dot,
  localEdges,
  simplexMeasures,
  type MeshRegion,
  type Point,
  type Vertices,
} from "@morphogen/mesh";
import { invert } from "../algebra/invert.js";

export type Vec = readonly number[];

export const minus = (a: Vec, b: Vec): number[] => a.map((value, axis) => value - b[axis]);

export function vertexAt({ points, spaceDimension }: Vertices, vertex: number): number[] {
  const coordinates = [];
  for (let axis = 0; axis < spaceDimension; axis++) coordinates.push(points[vertex * spaceDimension + axis]);
  return coordinates;
}

export function cornersOf(vertices: Vertices, { dimension, simplices }: MeshRegion, simplex: number): Vec[] {
  const corners = [];
  for (let corner = 0; corner <= dimension; corner++)
    corners.push(vertexAt(vertices, simplices[simplex * (dimension + 1) + corner]));
  return corners;
}

/** The cotangent of the angle that the edge from a to b subtends at `apex`. */
export function cotangent(a: Vec, b: Vec, apex: Vec): number {
  const [u, v] = [minus(a, apex), minus(b, apex)];
  const [u3, v3] = [u[2] ?? 0, v[2] ?? 0];
  return dot(u, v) / Math.hypot(u[0] * v[1] - u[1] * v[0], u[1] * v3 - u3 * v[1], u3 * v[0] - u[0] * v3);
}

/** The gradient of each barycentric coordinate of a simplex, along it if it lies in a larger space. */
export function barycentricGradients([origin, ...others]: readonly Vec[]): Vec[] {
  const size = others.length;
  const edges = others.map((corner) => minus(corner, origin));
  const isFull = size === origin.length;
  const matrix = Float64Array.from(isFull ? edges.flat() : edges.flatMap((a) => edges.map((b) => dot(a, b))));
  invert(matrix, size, new Int32Array(size));
  const gradients = edges.map((_, corner) =>
    origin.map((__, axis) =>
      isFull
        ? matrix[axis * size + corner]
        : edges.reduce((sum, edge, k) => sum + matrix[k * size + corner] * edge[axis], 0),
    ),
  );
  return [
    origin.map((_, axis) => -gradients.reduce((sum, gradient) => sum + gradient[axis], 0)),
    ...gradients,
  ];
}

/** How far inside each facet of a tetrahedron its circumcentre lies. */
function circumcentreDepths(corners: readonly Vec[]): number[] {
  const gradients = barycentricGradients(corners);
  const squares = corners.map((corner) => minus(corner, corners[0])).map((edge) => dot(edge, edge));
  const centre = corners[0].map(
    (_, axis) =>
      dot(
        squares,
        gradients.map((gradient) => gradient[axis]),
      ) / 2,
  );
  return gradients.map(
    (gradient, corner) => (Number(corner === 0) + dot(gradient, centre)) / Math.hypot(...gradient),
  );
}

/** For each of `localEdges`, the signed measure of its Voronoi face within the simplex, over its length. */
export function transmissibilities(corners: readonly Vec[]): number[] {
  if (corners.length === 2) return [1 / Math.hypot(...minus(corners[0], corners[1]))];
  const depths = corners.length === 4 ? circumcentreDepths(corners) : undefined;
  return localEdges(corners.length - 1).map(([i, j]) =>
    corners.reduce((sum: number, apex, k) => {
      if (k === i || k === j) return sum;
      // The corners of a tetrahedron add up to 6, which gives the one across from the triangle i, j, k.
      return sum + (cotangent(corners[i], corners[j], apex) / 2) * (depths ? depths[6 - i - j - k] / 2 : 1);
    }, 0),
  );
}

/** The same for cells that meet at centroids: −|T| ∇λᵢ·∇λⱼ, which differs on tetrahedra alone. */
export function medianTransmissibilities(corners: readonly Vec[]): number[] {
  if (corners.length < 4) return transmissibilities(corners);
  const [a, b, c] = corners.slice(1).map((corner): Point => {
    const [x, y, z] = minus(corner, corners[0]);
    return [x, y, z];
  });
  const volume = Math.abs(dot(a, cross(b, c))) / 6;
  const gradients = barycentricGradients(corners);
  return localEdges(3).map(([i, j]) => -volume * dot(gradients[i], gradients[j]));
}

/** Cells that meet at centroids take equal parts of each simplex. */
export function medianShares(vertices: Vertices, region: MeshRegion): Float64Array {
  const [measures, width] = [simplexMeasures(vertices, region), region.dimension + 1];
  return Float64Array.from(region.simplices, (_, at) => measures[Math.floor(at / width)] / width);
}

/** The signed measure of the part of each simplex that is nearest to each of its corners. */
export function cornerShares(vertices: Vertices, region: MeshRegion): Float64Array {
  const { dimension, simplices } = region;
  const shares = new Float64Array(simplices.length);
  if (dimension === 0) return shares.fill(1);
  const edges = localEdges(dimension);
  for (let first = 0; first < shares.length; first += dimension + 1) {
    const corners = cornersOf(vertices, region, first / (dimension + 1));
    transmissibilities(corners).forEach((weight, edge) => {
      const along = minus(corners[edges[edge][0]], corners[edges[edge][1]]);
      for (const end of edges[edge]) shares[first + end] += (weight * dot(along, along)) / (2 * dimension);
    });
  }
  return shares;
}
