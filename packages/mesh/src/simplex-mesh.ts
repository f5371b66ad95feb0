import { BOUNDARY, WHOLE_DOMAIN, type MeshRegion, type SimplexMesh } from "./domain.js";
import { orientCells } from "./geometry.js";
import { boundaryFacets } from "./topology/neighbours.js";

export type MeshParts = Pick<SimplexMesh, "dimension" | "spaceDimension" | "points" | "cells"> &
  Partial<SimplexMesh>;

/** Completes a mesh with its boundary and its two built-in regions. Inverted cells are turned, in place. */
export function simplexMesh(parts: MeshParts): SimplexMesh {
  const { dimension, cells, periodicLinks = [] } = parts;
  const whole = { dimension, simplices: cells };
  orientCells(parts, whole);
  const boundary = parts.boundary ?? boundaryFacets(whole, periodicLinks);
  const regions = new Map<string, MeshRegion>(parts.regions).set(WHOLE_DOMAIN, whole);
  if (boundary.length > 0 && !regions.has(BOUNDARY)) {
    regions.set(BOUNDARY, { dimension: dimension - 1, simplices: boundary });
  }
  return { ...parts, regions, boundary, periodicLinks };
}
