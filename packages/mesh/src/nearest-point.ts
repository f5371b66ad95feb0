import type { Point } from "./domain.js";
import { cross, dot, minus } from "./point.js";

export interface NearestPoint {
  /** The weight of each corner. None is negative, and they add up to 1. */
  readonly barycentric: readonly number[];
  readonly distance: number;
}

/** The coefficients of the combination of up to three edges that comes closest to `offset`. */
function project(edges: readonly Point[], offset: Point): number[] {
  if (edges.length < 2) return edges.map((edge) => dot(edge, offset) / dot(edge, edge));
  const [a, b, c = cross(a, b)] = edges;
  const duals = [cross(b, c), cross(c, a), cross(a, b)];
  return edges.map((edge, k) => dot(duals[k], offset) / dot(duals[k], edge));
}

/** The point of a simplex, of any dimension, that is nearest to `point`. */
export function nearestInSimplex(corners: readonly Point[], point: Point): NearestPoint {
  const edges = corners.slice(1).map((corner) => minus(corner, corners[0]));
  const offset = minus(point, corners[0]);
  const weights = project(edges, offset);
  const barycentric = [weights.reduce((rest, weight) => rest - weight, 1), ...weights];
  let best: NearestPoint | undefined;
  for (const [corner, weight] of barycentric.entries()) {
    if (!(weight < 0)) continue;
    const onFacet = nearestInSimplex(corners.toSpliced(corner, 1), point);
    if (best && best.distance <= onFacet.distance) continue;
    best = { barycentric: onFacet.barycentric.toSpliced(corner, 0, 0), distance: onFacet.distance };
  }
  if (best) return best;
  const gap = offset.map((entry, axis) =>
    edges.reduce((rest, edge, k) => rest - weights[k] * edge[axis], entry),
  );
  return { barycentric, distance: Math.hypot(...gap) };
}
