export {
  WALLS,
  WHOLE_DOMAIN,
  type Box,
  type BoxAxis,
  type BoxRegion,
  type BoxSide,
  type Contact,
  type Domain,
  type MeshRegion,
  type Point,
  type PointCloud,
  type RefinementRule,
  type RegionRule,
  type SimplexMesh,
  type Tissue,
} from "./domain.js";
export { MeshError, type FilePlace } from "./errors.js";
export { boxDomain, type BoxOptions } from "./box/box-domain.js";
export { meshDomain, type MeshDomainOptions } from "./mesh-domain.js";
export { simplexMesh, type MeshParts } from "./simplex-mesh.js";
export { tissueDomain, type TissueRule } from "./tissue/tissue-domain.js";
export { wellMixedDomain } from "./well-mixed.js";
export {
  boundsOf,
  centroid,
  diameter,
  regionMeasure,
  simplexCount,
  simplexMeasures,
  vertexCount,
  widthOf,
} from "./geometry.js";
export { counting } from "./counting.js";
export { cross, dot } from "./point.js";
export { formatPoint, pickTriples, triple, unit } from "./surface/vectors.js";
export { PointLocator, type Location } from "./locate.js";
export { edgesOf, findOwners, localEdges, localFacets, selectSimplices } from "./topology/faces.js";
export { boundaryFacets, oppositeSides } from "./topology/neighbours.js";
export { periodicRepresentatives } from "./topology/periodic.js";
export { SimplexSet } from "./topology/simplex-set.js";
export { annulusDomain, ballDomain, diskDomain, polygonDomain, type RoundOptions } from "./generate/index.js";
export type { PolygonOptions } from "./generate/polygon.js";
export type { MeshFile } from "./read/build.js";
export { readMesh, readVtu, type ReadOptions } from "./read/index.js";
export type { MeshField, VtuFile } from "./read/vtu.js";
export { forEachOverlap, overlapPoint, type Overlap } from "./overlap.js";
export { subdivide } from "./refine.js";
export type { Vertices } from "./geometry.js";
export type { Resolution } from "./surface/generate.js";

/** Generators, readers and searches for closed surfaces and point clouds. */
export type Surfaces = typeof import("./surface/index.js");

/** They are imported on first use, so that start-up stays short. */
export const loadSurfaces = (): Promise<Surfaces> => import("./surface/index.js");
export { cellCount, checkDegree, checkRefinable } from "./limits.js";
