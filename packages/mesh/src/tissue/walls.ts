import type { Contact, MeshRegion, SimplexMesh } from "../domain.js";
import { MeshError } from "../errors.js";
import { pointAt, simplexMeasures } from "../geometry.js";
import type { PlacedRegion } from "../near-pairs.js";
import { forEachOverlap } from "../overlap.js";
import { localFacets } from "../topology/faces.js";
import { oppositeSides } from "../topology/neighbours.js";

/** The simplices of a mesh, in their order, on vertices that no two cells of the tissue share. */
interface Cut extends PlacedRegion {
  readonly cellOfVertex: Int32Array;
  readonly origins: Int32Array;
}

export interface Walls {
  readonly walls: MeshRegion;
  /** The facets of the boundary that touch no other cell. */
  readonly outside: Int32Array;
  readonly sideOfFacet: Int32Array;
  readonly contacts: readonly Contact[];
  readonly matching: boolean;
}

/** Walls are the facets that two cells share, and the overlaps of facets where cells were meshed apart. */
export function findWalls(mesh: SimplexMesh, cut: Cut): Walls {
  const { dimension, simplices, cellOfVertex, origins } = cut;
  const local = localFacets(dimension);
  const cornersOf = (side: number, from = simplices): number[] =>
    local[side % (dimension + 1)].map((corner) => from[side - (side % (dimension + 1)) + corner]);
  const cellOf = (side: number): number => cellOfVertex[simplices[side]];
  const facetsOf = (sides: readonly number[]): PlacedRegion => ({
    ...cut,
    dimension: dimension - 1,
    simplices: Int32Array.from(sides.flatMap((side) => cornersOf(side))),
  });

  const facetOfSide = new Map<number, number>();
  const wallNumbers = new Map<string, number>();
  const sideOfFacet: number[] = [];
  const touches: (Omit<Contact, "measure"> & { share: number })[] = [];
  const facetFor = (side: number, across: number, seam: boolean): number => {
    if (!facetOfSide.has(side)) {
      // Two cells may meet both directly and round a periodic side.
      const key = `${cellOf(side)} ${cellOf(across)} ${seam}`;
      if (!wallNumbers.has(key)) wallNumbers.set(key, wallNumbers.size);
      facetOfSide.set(side, sideOfFacet.push(wallNumbers.get(key) ?? 0) - 1);
    }
    return facetOfSide.get(side) ?? 0;
  };
  const touch = (
    a: number,
    b: number,
    { share, corners }: Pick<Contact, "corners"> & { share: number },
    seam = false,
  ): void =>
    void touches.push({
      facets: [facetFor(a, b, seam), facetFor(b, a, seam)],
      share,
      corners: corners.map((corner) => [...corner]),
    });

  const open: number[] = [];
  oppositeSides({ dimension, simplices: mesh.cells }, mesh.periodicLinks).forEach((across, side) => {
    if (across < 0) open.push(side);
    if (across < side || cellOf(across) === cellOf(side)) return;
    const [near, far] = [cornersOf(side), cornersOf(across)];
    const corners = near.map((vertex) =>
      [...near, ...far].map((other) => Number(origins[other] === origins[vertex])),
    );
    const seam = cornersOf(side, mesh.cells).some(
      (vertex) => !cornersOf(across, mesh.cells).includes(vertex),
    );
    touch(side, across, { share: 1, corners }, seam);
  });
  const shared = touches.length;
  const rim = facetsOf(open);
  const covered = new Float64Array(open.length);
  forEachOverlap(rim, rim, (overlap) => {
    const [a, b] = [open[overlap.first], open[overlap.second]];
    if (cellOf(a) !== cellOf(b)) covered[overlap.first] += overlap.share;
    if (cellOf(a) < cellOf(b)) touch(a, b, overlap);
  });
  const partial = covered.findIndex((share) => share > 1e-6 && share < 1 - 1e-6);
  if (partial >= 0) {
    const near = pointAt(cut, cornersOf(open[partial])[0]).slice(0, cut.spaceDimension);
    throw new MeshError(
      `A wall ends inside a facet near (${near.join(", ")}). Put a node of each cell at the wall's end.`,
    );
  }

  const walls = facetsOf([...facetOfSide.keys()]);
  const measures = simplexMeasures(cut, walls);
  return {
    walls: { dimension: walls.dimension, simplices: walls.simplices },
    outside: facetsOf(open.filter((side) => !facetOfSide.has(side))).simplices,
    sideOfFacet: Int32Array.from(sideOfFacet),
    contacts: touches.map(({ facets, corners, share }) => ({
      facets,
      corners,
      measure: share * measures[facets[0]],
    })),
    matching: touches.length === shared,
  };
}
