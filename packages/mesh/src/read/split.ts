import type { Point } from "../domain.js";
import { pointAt, type Vertices } from "../geometry.js";
import { cross, dot, minus } from "../point.js";
import type { Shape } from "./shapes.js";

/** Orders vertices. Neighbours agree on the diagonal of a face because both start it at its first vertex. */
export type Rank = (vertex: number) => number;

function firstOf(vertices: readonly number[], rank: Rank): number {
  return vertices.reduce((first, vertex) => (rank(vertex) < rank(first) ? vertex : first));
}

/** The triangles of a face of a solid. */
export function splitFace(face: readonly number[], rank: Rank): number[][] {
  const start = face.indexOf(firstOf(face, rank));
  const corner = (k: number): number => face[(start + k) % face.length];
  return face.slice(2).map((_, k) => [corner(0), corner(k + 1), corner(k + 2)]);
}

/** Joins a solid's first vertex to the triangles of the faces that it does not lie on. */
export function splitSolid({ faces = [] }: Shape, corners: readonly number[], rank: Rank): number[][] {
  const apex = firstOf(corners, rank);
  return faces
    .map((face) => face.map((corner) => corners[corner]))
    .filter((face) => !face.includes(apex))
    .flatMap((face) => splitFace(face, rank).map((triangle) => [apex, ...triangle]));
}

/**
 * Cuts a polygon, convex or not, into triangles by clipping its best-shaped ear again and again.
 * Gives none if it crosses itself or has no area.
 */
export function splitPolygon(vertices: Vertices, corners: readonly number[]): number[][] {
  const ring = corners.filter((corner, k) => corner !== corners[(k + 1) % corners.length]);
  if (ring.length < 3) return [];
  const at = ring.map((corner) => minus(pointAt(vertices, corner), pointAt(vertices, ring[0])));
  const normal = at.reduce<Point>(
    (sum, point, k) => minus(sum, cross(at[(k + 1) % at.length], point)),
    [0, 0, 0],
  );
  const turn = (a: Point, b: Point, c: Point): number => dot(normal, cross(minus(b, a), minus(c, a)));
  const square = (a: Point, b: Point): number => dot(minus(a, b), minus(a, b));
  const rounding = 1e-12 * dot(normal, normal);
  const triangles: number[][] = [];
  while (ring.length >= 3) {
    const around = (k: number): number[] => [k, (k + 1) % ring.length, (k + 2) % ring.length];
    let [best, bestShape] = [-1, 0];
    for (let k = 0; k < ring.length; k++) {
      const [a, b, c] = around(k).map((place) => at[place]);
      const shape = turn(a, b, c) / (square(a, b) + square(b, c) + square(c, a));
      // The margin keeps rounding from choosing among equal ears, as in a rectangle.
      if (!(shape > bestShape * (1 + 1e-6))) continue;
      const inside = (p: Point): boolean =>
        p !== a && p !== b && p !== c && Math.min(turn(a, b, p), turn(b, c, p), turn(c, a, p)) >= -rounding;
      if (!at.some(inside)) [best, bestShape] = [k, shape];
    }
    if (best < 0) return [];
    const ear = around(best);
    triangles.push(ear.map((place) => ring[place]));
    ring.splice(ear[1], 1);
    at.splice(ear[1], 1);
  }
  return triangles;
}
