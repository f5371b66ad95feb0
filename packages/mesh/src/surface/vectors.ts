import type { Point, PointCloud } from "../domain.js";
import { cross } from "../point.js";

/** Entry `index` of an array with three numbers for each. */
export function triple(values: ArrayLike<number>, index: number): Point {
  return [values[3 * index], values[3 * index + 1], values[3 * index + 2]];
}

export function lengthOf([x, y, z]: Point): number {
  return Math.sqrt(x * x + y * y + z * z);
}

export function times(factor: number, a: Point): Point {
  return [factor * a[0], factor * a[1], factor * a[2]];
}

export function unit(a: Point): Point {
  return times(1 / lengthOf(a), a);
}

/** from + factor·direction. */
export function along(from: Point, factor: number, direction: Point): Point {
  return [from[0] + factor * direction[0], from[1] + factor * direction[1], from[2] + factor * direction[2]];
}

/** Two unit vectors that make a right-handed frame with a unit normal. */
export function tangentsOf(normal: Point): [Point, Point] {
  const first = unit(cross(normal, Math.abs(normal[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]));
  return [first, cross(normal, first)];
}

export function pickTriples(values: Float64Array, chosen: ArrayLike<number>): Float64Array {
  return new Float64Array(3 * chosen.length).map(
    (_, at) => values[3 * chosen[Math.floor(at / 3)] + (at % 3)],
  );
}

export function pickPoints({ points, normals }: PointCloud, chosen: ArrayLike<number>): PointCloud {
  return { points: pickTriples(points, chosen), normals: pickTriples(normals, chosen) };
}

export function formatPoint(point: Point): string {
  const least = 1e-9 * lengthOf(point);
  return `(${point.map((x) => (Math.abs(x) < least ? 0 : Number(x.toPrecision(3)))).join(", ")})`;
}
