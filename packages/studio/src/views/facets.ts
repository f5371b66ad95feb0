import type { DisplayField, DisplayMesh } from "@morphogen/core";

type Lattice = Extract<DisplayMesh, { kind: "lattice" }>;

/** A place on the way from one point of the mesh to another. */
type Corner = readonly [from: number, to: number, share: number];

/** Flat pieces of a mesh in space, as triangles that know where their values come from. */
export class Facets {
  /** Three corners for each triangle. */
  readonly positions: number[] = [];
  /** The outlines of the pieces: two corners for each side. */
  readonly outlines: number[] = [];
  private readonly corners: Corner[] = [];
  private readonly cells: number[] = [];

  /** @param points The mesh's own, with three coordinates each. */
  constructor(private readonly points: Float64Array) {}

  /** The corners go round a convex polygon. */
  add(cell: number, polygon: readonly Corner[]): void {
    const places = polygon.map(([from, to, share]) =>
      [0, 1, 2].map(
        (axis) => (1 - share) * this.points[3 * from + axis] + share * this.points[3 * to + axis],
      ),
    );
    places.forEach((place, at) => this.outlines.push(...place, ...places[(at + 1) % places.length]));
    for (let last = 2; last < polygon.length; last++) {
      for (const at of [0, last - 1, last]) {
        this.positions.push(...places[at]);
        this.corners.push(polygon[at]);
        this.cells.push(cell);
      }
    }
  }

  valuesOf({ values, location }: DisplayField): Float64Array {
    const atCorners = new Float64Array(this.corners.length);
    this.corners.forEach(([from, to, share], at) => {
      atCorners[at] =
        location === "cells" ? values[this.cells[at]] : (1 - share) * values[from] + share * values[to];
    });
    return atCorners;
  }
}

function cutLattice(facets: Facets, { edges }: Lattice, axis: number, level: number): void {
  const counts = edges.map(({ length }) => length - 1);
  const cellStrides = [1, counts[0], counts[0] * counts[1]];
  const strides = [1, counts[0] + 1, (counts[0] + 1) * (counts[1] + 1)];
  const layer = Math.max(0, edges[axis].findIndex((edge) => edge >= level) - 1);
  const share = (level - edges[axis][layer]) / (edges[axis][layer + 1] - edges[axis][layer]);
  const [first, second] = [(axis + 1) % 3, (axis + 2) % 3];
  const round = [0, strides[first], strides[first] + strides[second], strides[second]];
  for (let i = 0; i < counts[first]; i++) {
    for (let j = 0; j < counts[second]; j++) {
      const indexBy = (by: readonly number[]): number => layer * by[axis] + i * by[first] + j * by[second];
      const points = round.map((offset) => indexBy(strides) + offset);
      facets.add(
        indexBy(cellStrides),
        points.map((point) => [point, point + strides[axis], share]),
      );
    }
  }
}

function cutTetrahedra(facets: Facets, cells: Int32Array, height: (point: number) => number): void {
  const crossing = (from: number, to: number): Corner => [
    from,
    to,
    height(from) / (height(from) - height(to)),
  ];
  for (let cell = 0; 4 * cell < cells.length; cell++) {
    let countBelow = 0;
    for (let at = 4 * cell; at < 4 * cell + 4; at++) countBelow += Number(height(cells[at]) < 0);
    if (countBelow === 0 || countBelow === 4) continue;
    const points = [...cells.subarray(4 * cell, 4 * cell + 4)];
    const [below, above] = [true, false].map((side) => points.filter((point) => height(point) < 0 === side));
    // Walking the upper points there and back keeps a quadrilateral from crossing itself.
    const polygon = below.flatMap((from, at) =>
      (at ? above.toReversed() : above).map((to) => crossing(from, to)),
    );
    facets.add(cell, polygon);
  }
}

/** The triangles of a surface, or a solid's slices across each axis at the given levels. */
export function facetsOf(mesh: DisplayMesh, points: Float64Array, levels: readonly number[]): Facets {
  const facets = new Facets(points);
  if (mesh.kind === "lattice") levels.forEach((level, axis) => cutLattice(facets, mesh, axis, level));
  else if (mesh.dimension === 3)
    levels.forEach((level, axis) =>
      cutTetrahedra(facets, mesh.cells, (point) => points[3 * point + axis] - level),
    );
  else {
    for (let cell = 0; 3 * cell < mesh.cells.length; cell++)
      facets.add(
        cell,
        Array.from(mesh.cells.subarray(3 * cell, 3 * cell + 3), (point) => [point, point, 0]),
      );
  }
  return facets;
}
