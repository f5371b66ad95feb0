import { MeshError } from "../errors.js";

export type PlanePoint = readonly [number, number];
/** The corners of a closed curve, in either direction. */
export type Loop = readonly PlanePoint[];

/** Twice the signed area of a triangle. */
export function turn(a: PlanePoint, b: PlanePoint, c: PlanePoint): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

export function gap(a: PlanePoint, b: PlanePoint): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

export function between(a: PlanePoint, b: PlanePoint, share: number): PlanePoint {
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}

export function sidesOf(loop: Loop): (readonly [PlanePoint, PlanePoint])[] {
  return loop.map((corner, k) => [corner, loop[(k + 1) % loop.length]]);
}

export function areaOf(loop: Loop): number {
  return Math.abs(sidesOf(loop).reduce((sum, [a, b]) => sum + turn(loop[0], a, b), 0)) / 2;
}

/** Where the loops cross the line at height y, from left to right. */
export function crossings(loops: readonly Loop[], y: number): number[] {
  return loops
    .flatMap(sidesOf)
    .filter(([a, b]) => a[1] > y !== b[1] > y)
    .map(([a, b]) => between(a, b, (y - a[1]) / (b[1] - a[1]))[0])
    .sort((left, right) => left - right);
}

export function encloses(loops: readonly Loop[], [x, y]: PlanePoint): boolean {
  return crossings(loops, y).filter((crossing) => crossing < x).length % 2 === 1;
}

function distanceToSide(point: PlanePoint, a: PlanePoint, b: PlanePoint): number {
  const share = ((point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1])) / gap(a, b) ** 2;
  return gap(point, between(a, b, Math.min(1, Math.max(0, share))));
}

/** Checks an outline, followed by its holes, all scaled to a width of about 1. */
export function checkLoops(loops: readonly Loop[]): void {
  const nameOf = (loop: number): string => (loop === 0 ? "the outline" : `hole ${loop}`);
  const sides = loops.flatMap((corners, loop) => {
    if (corners.length < 3) throw new MeshError(`A polygon needs three distinct corners in ${nameOf(loop)}.`);
    return sidesOf(corners).map(([a, b], side) => ({
      a,
      b,
      loop,
      name: `side ${side + 1} of ${nameOf(loop)}`,
    }));
  });
  const touches = (corner: PlanePoint, a: PlanePoint, b: PlanePoint): boolean =>
    corner !== a && corner !== b && distanceToSide(corner, a, b) < 1e-9;
  sides.forEach(({ a, b, name }, index) => {
    for (const { a: c, b: d, name: other } of sides.slice(0, index)) {
      const crosses = turn(a, b, c) * turn(a, b, d) < -1e-30 && turn(c, d, a) * turn(c, d, b) < -1e-30;
      if (crosses || touches(a, c, d) || touches(b, c, d) || touches(c, a, b) || touches(d, a, b)) {
        throw new MeshError(
          `In the polygon, ${name} meets ${other}. Sides may only meet at their own corners.`,
        );
      }
    }
  });
  for (let hole = 1; hole < loops.length; hole++) {
    if (!encloses(loops.toSpliced(hole, 1), loops[hole][0]) || !encloses([loops[0]], loops[hole][0])) {
      throw new MeshError(`In the polygon, hole ${hole} lies outside the outline or inside another hole.`);
    }
  }
}
