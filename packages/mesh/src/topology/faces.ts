import type { MeshRegion } from "../domain.js";
import { simplexCount } from "../geometry.js";
import { SimplexSet } from "./simplex-set.js";

/** The corners of each facet of a simplex. Facet i lies opposite corner i. */
export function localFacets(dimension: number): number[][] {
  const corners = Array.from({ length: dimension + 1 }, (_, corner) => corner);
  return corners.map((opposite) => corners.filter((corner) => corner !== opposite));
}

/** The two corners of each edge of a simplex, in the order 01, 02, 12, 03, 13, 23. */
export function localEdges(dimension: number): number[][] {
  const edges: number[][] = [];
  for (let j = 1; j <= dimension; j++) for (let i = 0; i < j; i++) edges.push([i, j]);
  return edges;
}

/** One number for an edge, whichever way round it is given. */
export function edgeKey(a: number, b: number): number {
  return Math.min(a, b) * 2 ** 26 + Math.max(a, b);
}

export interface Faces {
  readonly set: SimplexSet;
  /** For each simplex, the number in `set` of each of its local faces. */
  readonly ofSimplex: Int32Array;
}

function numberFaces(region: MeshRegion, local: readonly number[][], width: number): Faces {
  const count = simplexCount(region);
  const set = new SimplexSet(width, count);
  const ofSimplex = new Int32Array(count * local.length);
  for (let simplex = 0, entry = 0; simplex < count; simplex++) {
    for (const pick of local)
      ofSimplex[entry++] = set.add(region.simplices, simplex * (region.dimension + 1), pick);
  }
  return { set, ofSimplex };
}

export function edgesOf(region: MeshRegion): Faces {
  return numberFaces(region, localEdges(region.dimension), 2);
}

export function facetsOf(region: MeshRegion): Faces {
  return numberFaces(region, localFacets(region.dimension), region.dimension);
}

/** The simplices of a list, each `width` long, that pass a test. */
export function selectSimplices(
  simplices: Int32Array,
  width: number,
  keep: (simplex: number) => boolean,
): Int32Array {
  const kept = new Int32Array(simplices.length);
  let length = 0;
  for (let simplex = 0; simplex * width < simplices.length; simplex++) {
    if (!keep(simplex)) continue;
    for (let corner = 0; corner < width; corner++) kept[length++] = simplices[simplex * width + corner];
  }
  return kept.slice(0, length);
}

/**
 * For each of `faces`, a simplex of `region` that has all its corners, or −1. The faces may have any dimension
 * up to the region's. The cost is one pass over the region.
 */
export function findOwners(region: MeshRegion, faces: MeshRegion, vertices: number): Int32Array {
  const width = region.dimension + 1;
  const faceWidth = faces.dimension + 1;
  const owners = new Int32Array(simplexCount(faces)).fill(-1);
  const firstFace = new Int32Array(vertices).fill(-1);
  const nextFace = new Int32Array(owners.length);
  for (let face = 0; face < owners.length; face++) {
    nextFace[face] = firstFace[faces.simplices[face * faceWidth]];
    firstFace[faces.simplices[face * faceWidth]] = face;
  }
  const holds = (simplex: number, face: number): boolean => {
    let shared = 0;
    for (let i = 0; i < faceWidth; i++) {
      for (let j = 0; j < width; j++) {
        if (faces.simplices[face * faceWidth + i] === region.simplices[simplex * width + j]) shared++;
      }
    }
    return shared === faceWidth;
  };
  for (let entry = 0; entry < region.simplices.length; entry++) {
    for (let face = firstFace[region.simplices[entry]]; face >= 0; face = nextFace[face]) {
      const simplex = Math.floor(entry / width);
      if (owners[face] < 0 && holds(simplex, face)) owners[face] = simplex;
    }
  }
  return owners;
}
