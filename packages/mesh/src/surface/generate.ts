import type { Domain, Point } from "../domain.js";
import { MeshError } from "../errors.js";
import { requireEnough, surfaceDomain } from "./cloud-domain.js";
import { farthestPoints } from "./farthest.js";
import type { Shape } from "./shapes.js";
import { fibonacciPoints, geodesicSphere } from "./sphere.js";
import { triangulate } from "./triangulate.js";
import { pickPoints } from "./vectors.js";

/** So many scattered points, or triangles with this mean edge length. */
export type Resolution = { readonly points: number } | { readonly spacing: number };

const MOST_POINTS = 1_000_000;
const CANDIDATES_PER_POINT = 8;
/** The area that one vertex has, over the square of the mean edge, in a farthest-point sample. */
const AREA_PER_VERTEX = 0.81;
/** The mean edge of a geodesic unit sphere, times the number of parts. */
const GEODESIC_EDGE = 1.2;
const CURE =
  'Check that the shape is closed and smooth; if it has thin parts, raise "points" or lower "spacing".';

function halved(resolution: Resolution): Resolution {
  return "points" in resolution ? { points: 4 * resolution.points } : { spacing: resolution.spacing / 2 };
}

function checkCount(count: number): number {
  if (count <= MOST_POINTS) return count;
  throw new MeshError(
    `The surface would have ${count} points, and the limit is ${MOST_POINTS}. Make it coarser.`,
  );
}

/** An evenly sampled shape. */
export function shapeDomain(name: string, shape: Shape, resolution: Resolution): Domain {
  const scattered = "points" in resolution;
  const count = checkCount(
    scattered ? resolution.points : Math.round(shape.area / (AREA_PER_VERTEX * resolution.spacing ** 2)),
  );
  requireEnough(count);
  const candidates = shape.sample(CANDIDATES_PER_POINT * count);
  if (candidates.points.length < 3 * count) throw new MeshError(`The surface could not be sampled. ${CURE}`);
  const cloud = { ...pickPoints(candidates, farthestPoints(candidates.points, count)), exact: true };
  const cells = triangulate(cloud, CURE);
  if (new Set(cells).size < count) throw new MeshError(`The points do not resolve the surface. ${CURE}`);
  return surfaceDomain({
    name,
    cloud,
    cells,
    scattered,
    finer: () => shapeDomain(name, shape, halved(resolution)),
  });
}

/** Fibonacci points, or a geodesic mesh. */
export function sphereDomain(centre: Point, radius: number, resolution: Resolution): Domain {
  const scattered = "points" in resolution;
  function unitSphere(level: number): { points: Float64Array; cells: Int32Array } {
    if (!("points" in resolution)) {
      const parts = Math.max(1, Math.round((GEODESIC_EDGE * radius) / resolution.spacing)) * 2 ** level;
      checkCount(10 * parts ** 2 + 2);
      return geodesicSphere(parts);
    }
    requireEnough(resolution.points);
    const points = fibonacciPoints(checkCount(resolution.points * 4 ** level));
    return { points, cells: triangulate({ points, normals: points }, CURE) };
  }
  function atLevel(level: number): Domain {
    const { points: normals, cells } = unitSphere(level);
    const cloud = { points: normals.map((x, at) => centre[at % 3] + radius * x), normals, exact: true };
    const sphere = { centre, radius, level };
    return surfaceDomain({
      name: "sphere",
      cloud,
      cells,
      scattered,
      sphere,
      finer: () => atLevel(level + 1),
    });
  }
  return atLevel(0);
}
