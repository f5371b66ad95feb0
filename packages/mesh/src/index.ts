export {
  WHOLE_DOMAIN,
  type Box,
  type BoxAxis,
  type BoxRegion,
  type BoxSide,
  type Domain,
  type MeshRegion,
  type Point,
  type PointCloud,
  type RegionRule,
  type SimplexMesh,
} from "./domain.js";
export { MeshError, type FilePlace } from "./errors.js";
