import {
  edgesOf,
  periodicRepresentatives,
  simplexCount,
  type MeshRegion,
  type SimplexMesh,
} from "@morphogen/mesh";
import { COCIRCULAR } from "./flips.js";
import { cornersOf, minus, vertexAt, type Vec } from "./simplex.js";
import type { Faces } from "./volumes.js";

/** A relative weight below this is what rounding leaves of 0. */
const NO_FACE = 1e-13;

/** The faces that cross the edges of a region, by the sign of their measure. Their `ends` are vertices. */
export interface EdgeFaces {
  readonly positive: Faces;
  readonly negative: Faces;
  /** The simplices that make faces negative. */
  readonly faulty: readonly number[];
}

/** @param weigh For each edge of a simplex, the measure of its face there over its length. */
export function edgeFaces(
  mesh: SimplexMesh,
  region: MeshRegion,
  weigh: (corners: readonly Vec[]) => number[],
): EdgeFaces {
  const { set, ofSimplex } = edgesOf(region);
  const same = periodicRepresentatives(mesh.periodicLinks, set);
  const count = simplexCount(region);
  const perSimplex = ofSimplex.length / count;
  const parts = new Float64Array(ofSimplex.length);
  for (let simplex = 0; simplex < count; simplex++)
    parts.set(weigh(cornersOf(mesh, region, simplex)), simplex * perSimplex);
  const weights = new Float64Array(set.size);
  parts.forEach((part, at) => (weights[same[ofSimplex[at]]] += part));

  const vertices = set.simplices;
  const along = (edge: number): number[] =>
    minus(vertexAt(mesh, vertices[2 * edge + 1]), vertexAt(mesh, vertices[2 * edge]));
  const lengths = weights.map((_, edge) => Math.hypot(...along(edge)));
  const relative = weights.map((weight, edge) => weight / lengths[edge] ** (region.dimension - 2));
  const faulty = new Set<number>();
  parts.forEach((part, at) => {
    if (part < 0 && relative[same[ofSimplex[at]]] < -COCIRCULAR) faulty.add(Math.floor(at / perSimplex));
  });

  const axes = Array.from({ length: mesh.spaceDimension }, (_, axis) => axis);
  function facesWhere(isKept: (relativeWeight: number) => boolean): Faces {
    const edges = same.filter((first, edge) => first === edge && isKept(relative[edge]));
    const pointsAt = (share: number): Float64Array[] =>
      axes.map((axis) =>
        Float64Array.from(
          edges,
          (edge) => mesh.points[vertices[2 * edge] * axes.length + axis] + share * along(edge)[axis],
        ),
      );
    return {
      ends: new Int32Array(2 * edges.length).map((_, at) => vertices[2 * edges[at >> 1] + (at % 2)]),
      measure: Float64Array.from(edges, (edge) => weights[edge] * lengths[edge]),
      distance: Float64Array.from(edges, (edge) => lengths[edge]),
      normal: axes.map((axis) => Float64Array.from(edges, (edge) => along(edge)[axis] / lengths[edge])),
      position: pointsAt(0.5),
      halves: [pointsAt(0.25), pointsAt(0.75)],
    };
  }
  return {
    positive: facesWhere((weight) => weight > NO_FACE),
    negative: facesWhere((weight) => weight < -COCIRCULAR),
    faulty: [...faulty],
  };
}
