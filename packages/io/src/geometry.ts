import type { DisplayField, DisplayMesh } from "@morphogen/core";
import type { Range } from "./drawing/scale.js";

export type Lattice = Extract<DisplayMesh, { kind: "lattice" }>;
export type Simplices = Extract<DisplayMesh, { kind: "simplices" }>;

export const dimensionOf = (mesh: DisplayMesh): number =>
  mesh.kind === "lattice" ? mesh.edges.length : mesh.dimension;

export const spaceDimensionOf = (mesh: DisplayMesh): number =>
  mesh.kind === "lattice" ? mesh.edges.length : mesh.spaceDimension;

export const product = (counts: readonly number[]): number => counts.reduce((all, count) => all * count, 1);

export function cellCount(mesh: DisplayMesh): number {
  if (mesh.kind === "lattice") return product(mesh.edges.map((edges) => edges.length - 1));
  return mesh.spaceDimension === 0 ? 1 : mesh.cells.length / (mesh.dimension + 1);
}

export function pointCount(mesh: DisplayMesh): number {
  if (mesh.kind === "lattice") return product(mesh.edges.map((edges) => edges.length));
  return mesh.spaceDimension === 0 ? 1 : mesh.points.length / mesh.spaceDimension;
}

/** The coordinates along each axis at which a lattice holds values. */
export function latticeAxes(mesh: Lattice, location: DisplayField["location"]): readonly Float64Array[] {
  if (location === "points") return mesh.edges;
  return mesh.edges.map((edges) => edges.subarray(1).map((edge, cell) => (edges[cell] + edge) / 2));
}

/** The points, or the centres of the cells, with `width` coordinates each; those that the mesh lacks are 0. */
export function positions(
  mesh: DisplayMesh,
  location: DisplayField["location"],
  width: number,
): Float64Array {
  const count = location === "points" ? pointCount(mesh) : cellCount(mesh);
  const result = new Float64Array(width * count);
  if (mesh.kind === "lattice") {
    let stride = 1;
    latticeAxes(mesh, location).forEach((places, axis) => {
      for (let at = 0; at < count; at++)
        result[width * at + axis] = places[Math.floor(at / stride) % places.length];
      stride *= places.length;
    });
    return result;
  }
  const corners = location === "points" ? 1 : mesh.dimension + 1;
  for (let at = 0; at < count * corners; at++) {
    const point = location === "points" ? at : mesh.cells[at];
    for (let axis = 0; axis < mesh.spaceDimension; axis++) {
      result[width * Math.floor(at / corners) + axis] +=
        mesh.points[mesh.spaceDimension * point + axis] / corners;
    }
  }
  return result;
}

/** The extent along each axis of points with `width` coordinates each. */
export function boundsOf(points: Float64Array, width: number): Range[] {
  return Array.from({ length: width }, (_, axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let at = axis; at < points.length; at += width) {
      low = Math.min(low, points[at]);
      high = Math.max(high, points[at]);
    }
    return { low, high };
  });
}
