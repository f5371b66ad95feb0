import { brief, InputError } from "@morphogen/core";
import { centroid, edgesOf, periodicRepresentatives, simplexCount, type SimplexMesh } from "@morphogen/mesh";
import { COCIRCULAR } from "./flips.js";
import { cornersOf, minus, transmissibilities, vertexAt } from "./simplex.js";
import type { Faces } from "./volumes.js";

const MOST_LISTED = 5;

function inadmissible(mesh: SimplexMesh, faulty: readonly number[]): InputError {
  const listed = faulty.slice(0, MOST_LISTED).map((cell) => {
    const centre = centroid(mesh, { dimension: mesh.dimension, simplices: mesh.cells }, cell);
    return `cell ${cell + 1} at (${centre
      .slice(0, mesh.dimension)
      .map((value) => brief(value))
      .join(", ")})`;
  });
  const more = faulty.length > MOST_LISTED ? ` and ${faulty.length - MOST_LISTED} more` : "";
  const cause =
    mesh.dimension === 2
      ? "An obtuse angle there faces the boundary or the edge of a region, which no flip can mend. Put more points on that edge"
      : "Their Voronoi faces have negative area, and tetrahedra are not flipped. Use a box or a conforming Delaunay mesh";
  return new InputError(
    `The mesh is not admissible for two-point fluxes: ${listed.join(", ")}${more}. ${cause}, or choose "fem".`,
    { path: ["domain"] },
  );
}

/** One face for each edge whose Voronoi face has an area. Throws `InputError` if one has a negative area. */
export function voronoiFaces(mesh: SimplexMesh, cellOfVertex: Int32Array): Faces {
  const whole = { dimension: mesh.dimension, simplices: mesh.cells };
  const { set, ofSimplex } = edgesOf(whole);
  const same = periodicRepresentatives(mesh.periodicLinks, set);
  const count = simplexCount(whole);
  const perSimplex = ofSimplex.length / count;
  const parts = new Float64Array(ofSimplex.length);
  for (let simplex = 0; simplex < count; simplex++)
    parts.set(transmissibilities(cornersOf(mesh, whole, simplex)), simplex * perSimplex);
  const weights = new Float64Array(set.size);
  parts.forEach((part, at) => (weights[same[ofSimplex[at]]] += part));

  const vertices = set.simplices;
  const along = (edge: number): number[] =>
    minus(vertexAt(mesh, vertices[2 * edge + 1]), vertexAt(mesh, vertices[2 * edge]));
  const lengths = weights.map((_, edge) => Math.hypot(...along(edge)));
  const relative = weights.map((weight, edge) => weight / lengths[edge] ** (mesh.dimension - 2));
  const faulty = new Set<number>();
  parts.forEach((part, at) => {
    if (part < 0 && relative[same[ofSimplex[at]]] < -COCIRCULAR) faulty.add(Math.floor(at / perSimplex));
  });
  if (faulty.size > 0) throw inadmissible(mesh, [...faulty]);

  const edges = same.filter((first, edge) => first === edge && relative[edge] > 0);
  const axes = Array.from({ length: mesh.dimension }, (_, axis) => axis);
  const pointsAt = (share: number): Float64Array[] =>
    axes.map((axis) =>
      Float64Array.from(
        edges,
        (edge) => mesh.points[vertices[2 * edge] * axes.length + axis] + share * along(edge)[axis],
      ),
    );
  return {
    ends: new Int32Array(2 * edges.length).map(
      (_, at) => cellOfVertex[vertices[2 * edges[at >> 1] + (at % 2)]],
    ),
    measure: Float64Array.from(edges, (edge) => weights[edge] * lengths[edge]),
    distance: Float64Array.from(edges, (edge) => lengths[edge]),
    normal: axes.map((axis) => Float64Array.from(edges, (edge) => along(edge)[axis] / lengths[edge])),
    position: pointsAt(0.5),
    halves: [pointsAt(0.25), pointsAt(0.75)],
  };
}
