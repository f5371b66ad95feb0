import type { Point } from "./domain.js";

export function minus(a: Point, b: Point): Point {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let axis = 0; axis < a.length; axis++) sum += a[axis] * b[axis];
  return sum;
}

export function cross(a: Point, b: Point): Point {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Where the ray from `centre` through `point` meets the sphere of this radius about it. */
export function onSphere(centre: Point, radius: number, point: Point): Point {
  const [x, y, z] = minus(point, centre);
  const stretch = radius / Math.hypot(x, y, z);
  return [centre[0] + stretch * x, centre[1] + stretch * y, centre[2] + stretch * z];
}
