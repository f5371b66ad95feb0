// Closed surfaces and point clouds. The package's index imports this on first use.
export { readCloud } from "../read/cloud.js";
export { cloudDomain } from "./cloud-domain.js";
export { farthestPoints } from "./farthest.js";
export { shapeDomain, sphereDomain } from "./generate.js";
export { implicitShape } from "./implicit.js";
export { PointIndex } from "./point-index.js";
export { parametricShape, redBloodCellShape, torusShape } from "./shapes.js";
export { fibonacciPoints } from "./sphere.js";
export { triangulate } from "./triangulate.js";
