import type { PointCloud } from "../domain.js";
import { dot, minus } from "../point.js";
import type { PointIndex } from "./point-index.js";
import { lengthOf, tangentsOf, triple } from "./vectors.js";

const NEIGHBOUR_COUNTS = [16, 64];
const NOBODY = -1;

/** A corner of a Voronoi cell in the tangent plane, and the neighbour across the side that starts there. */
interface Corner {
  readonly s: number;
  readonly t: number;
  readonly across: number;
}

/** The part of a cell where a·s + b·t ≤ limit. */
function clip(cell: Corner[], a: number, b: number, limit: number, neighbour: number): Corner[] {
  if (cell.every(({ s, t }) => a * s + b * t <= limit)) return cell;
  const kept: Corner[] = [];
  cell.forEach((from, at) => {
    const to = cell[(at + 1) % cell.length];
    const before = a * from.s + b * from.t - limit;
    const after = a * to.s + b * to.t - limit;
    if (before <= 0) kept.push(from);
    if (before <= 0 === after <= 0) return;
    const share = before / (before - after);
    const across = before <= 0 ? neighbour : from.across;
    kept.push({ s: from.s + share * (to.s - from.s), t: from.t + share * (to.t - from.t), across });
  });
  return kept;
}

/** The Delaunay triangles round a point, as pairs of other corners, anticlockwise about its normal. */
export function fanOf({ points, normals }: PointCloud, index: PointIndex, point: number): [number, number][] {
  const [place, normal] = [triple(points, point), triple(normals, point)];
  const [first, second] = tangentsOf(normal);
  let cell: Corner[] = [];
  let reach = 0;
  for (const count of NEIGHBOUR_COUNTS) {
    const near = index.nearest(place, count);
    reach = lengthOf(minus(triple(points, near[near.length - 1]), place));
    cell = [
      [1, 1],
      [-1, 1],
      [-1, -1],
      [1, -1],
    ].map(([s, t]) => ({ s: s * reach, t: t * reach, across: NOBODY }));
    for (const other of near) {
      if (other === point || dot(normal, triple(normals, other)) <= -0.1) continue;
      const offset = minus(triple(points, other), place);
      cell = clip(cell, dot(offset, first), dot(offset, second), dot(offset, offset) / 2, other);
    }
    if (cell.every(({ s, t }) => 4 * (s * s + t * t) < reach * reach)) break;
  }
  const fan: [number, number][] = [];
  cell.forEach(({ s, t, across }, at) => {
    const before = cell[(at + cell.length - 1) % cell.length].across;
    const isSmall = 3 * (s * s + t * t) < reach * reach;
    if (isSmall && before !== NOBODY && across !== NOBODY && before !== across) fan.push([before, across]);
  });
  return fan;
}
