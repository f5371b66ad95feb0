import type { MeshRegion, SimplexMesh } from "../domain.js";
import { facetsOf, localFacets } from "./faces.js";
import { forEachPeriodicPair } from "./periodic.js";

/**
 * A side is facet i of simplex s, numbered s·(dimension + 1) + i. This gives the side across from each side,
 * through periodic links too, or −1 on the region's boundary. The sides of a branching facet form a ring.
 */
export function oppositeSides(region: MeshRegion, links: SimplexMesh["periodicLinks"]): Int32Array {
  const { set, ofSimplex } = facetsOf(region);
  const firstSide = new Int32Array(set.size).fill(-1);
  const opposite = new Int32Array(ofSimplex.length).fill(-1);
  ofSimplex.forEach((facet, side) => {
    const first = firstSide[facet];
    if (first < 0) {
      firstSide[facet] = side;
    } else {
      opposite[side] = opposite[first] < 0 ? first : opposite[first];
      opposite[first] = side;
    }
  });
  forEachPeriodicPair(links, set, (facet, partner) => {
    const [a, b] = [firstSide[facet], firstSide[partner]];
    if (opposite[a] >= 0 || opposite[b] >= 0) return;
    opposite[a] = b;
    opposite[b] = a;
  });
  return opposite;
}

/** The facets of a region that have one simplex and no periodic partner. Points have none. */
export function boundaryFacets(region: MeshRegion, links: SimplexMesh["periodicLinks"]): Int32Array {
  if (region.dimension === 0) return new Int32Array(0);
  const width = region.dimension + 1;
  const local = localFacets(region.dimension);
  const facets: number[] = [];
  oppositeSides(region, links).forEach((opposite, side) => {
    if (opposite >= 0) return;
    for (const corner of local[side % width]) facets.push(region.simplices[side - (side % width) + corner]);
  });
  return Int32Array.from(facets);
}
