import { brief, InputError } from "@morphogen/core";
import { centroid, type SimplexMesh } from "@morphogen/mesh";
import { edgeFaces } from "./edge-faces.js";
import { transmissibilities } from "./simplex.js";
import type { Faces } from "./volumes.js";

const MOST_LISTED = 5;

function causeIn({ dimension, spaceDimension }: SimplexMesh): string {
  if (dimension === 3)
    return "Their Voronoi faces have negative area, and tetrahedra are not flipped. Use a box or a conforming Delaunay mesh";
  return spaceDimension === 3
    ? "Obtuse angles there face a crease, the boundary or the edge of a region, which no flip can mend. Use a finer or a Delaunay mesh"
    : "An obtuse angle there faces the boundary or the edge of a region, which no flip can mend. Put more points on that edge";
}

function inadmissible(mesh: SimplexMesh, faulty: readonly number[]): InputError {
  const listed = faulty.slice(0, MOST_LISTED).map((cell) => {
    const centre = centroid(mesh, { dimension: mesh.dimension, simplices: mesh.cells }, cell);
    return `cell ${cell + 1} at (${centre
      .slice(0, mesh.spaceDimension)
      .map((value) => brief(value))
      .join(", ")})`;
  });
  const more = faulty.length > MOST_LISTED ? ` and ${faulty.length - MOST_LISTED} more` : "";
  return new InputError(
    `The mesh is not admissible for two-point fluxes: ${listed.join(", ")}${more}. ${causeIn(mesh)}, or choose "fem".`,
    { path: ["domain"] },
  );
}

/** One face for each edge whose Voronoi face has an area. Throws `InputError` if one has a negative area. */
export function voronoiFaces(mesh: SimplexMesh, cellOfVertex: Int32Array): Faces {
  const whole = { dimension: mesh.dimension, simplices: mesh.cells };
  const { positive, faulty } = edgeFaces(mesh, whole, transmissibilities);
  if (faulty.length > 0) throw inadmissible(mesh, faulty);
  return { ...positive, ends: positive.ends.map((vertex) => cellOfVertex[vertex]) };
}
