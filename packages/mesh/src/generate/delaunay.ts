import Delaunator from "delaunator";
import { Constrainautor } from "./constrainautor.js";
import { between, gap, turn, type PlanePoint } from "./outline.js";

/** A piece of the boundary, between two points. */
export interface Segment {
  readonly from: number;
  readonly to: number;
  /** The side of the polygon that it is part of. */
  readonly side: number;
}

/** Points within a width of about 1 from the origin, and the segments that enclose the domain. */
export interface PlaneGraph {
  readonly points: PlanePoint[];
  segments: Segment[];
}

/** Far corners keep the boundary off the convex hull, where nearly collinear points make slivers. */
const FRAME: readonly PlanePoint[] = [
  [-9, -9],
  [9, -9],
  [9, 9],
  [-9, 9],
];
/** A triangle whose circumradius is longer than this, over its shortest edge, has an angle under 27°. */
const WORST_RADIUS_RATIO = 1.1;
const MAX_ROUNDS = 60;

/** The constrained Delaunay triangles inside the segments, three corners each. */
export function triangulate({ points, segments }: PlaneGraph): number[] {
  const delaunay = Delaunator.from([...points, ...FRAME] as [number, number][]);
  const constrained = new Constrainautor(
    delaunay,
    segments.map(({ from, to }): [number, number] => [from, to]),
  );
  const { triangles, halfedges } = delaunay;
  // Inside and outside swap at each segment.
  const inside = new Int8Array(triangles.length / 3).fill(-1);
  const pending = [Math.floor(triangles.indexOf(points.length) / 3)];
  inside[pending[0]] = 0;
  for (let triangle; (triangle = pending.pop()) !== undefined;) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const neighbour = Math.floor(halfedges[edge] / 3);
      if (neighbour < 0 || inside[neighbour] >= 0) continue;
      inside[neighbour] = inside[triangle] ^ Number(constrained.isConstrained(edge));
      pending.push(neighbour);
    }
  }
  return Array.from(triangles.filter((_, edge) => inside[Math.floor(edge / 3)] === 1));
}

/** Moves each point off the boundary to the centre of the triangles around it. */
export function smooth({ points, segments }: PlaneGraph, triangles: readonly number[]): void {
  const sums = new Float64Array(3 * points.length);
  for (let first = 0; first < triangles.length; first += 3) {
    const corners = triangles.slice(first, first + 3);
    const [a, b, c] = corners.map((corner) => points[corner]);
    const area = Math.abs(turn(a, b, c));
    for (const corner of corners) {
      sums[3 * corner] += (area * (a[0] + b[0] + c[0])) / 3;
      sums[3 * corner + 1] += (area * (a[1] + b[1] + c[1])) / 3;
      sums[3 * corner + 2] += area;
    }
  }
  for (const { from } of segments) sums[3 * from + 2] = 0;
  points.forEach((_, k) => {
    if (sums[3 * k + 2] > 0) points[k] = [sums[3 * k] / sums[3 * k + 2], sums[3 * k + 1] / sums[3 * k + 2]];
  });
}

export interface RefinementRules {
  readonly spacing: number;
  /** Whether two sides meet at so sharp a corner that the triangles across it cannot be improved. */
  sharp(side: number, other: number): boolean;
  /** Where a segment is cut, given its middle. */
  onSide(side: number, middle: PlanePoint): PlanePoint;
  encloses(point: PlanePoint): boolean;
}

interface Circle {
  readonly centre: PlanePoint;
  readonly radius: number;
}

function circumcircle(a: PlanePoint, b: PlanePoint, c: PlanePoint): Circle {
  const [toB, toC, scale] = [gap(a, b) ** 2, gap(a, c) ** 2, 2 * turn(a, b, c)];
  const x = ((c[1] - a[1]) * toB - (b[1] - a[1]) * toC) / scale;
  const y = ((b[0] - a[0]) * toC - (c[0] - a[0]) * toB) / scale;
  return { centre: [a[0] + x, a[1] + y], radius: Math.hypot(x, y) };
}

function badTriangles(
  { points, segments }: PlaneGraph,
  triangles: readonly number[],
  rules: RefinementRules,
): (Circle & { readonly near: PlanePoint })[] {
  const sidesAt = new Map<number, number[]>();
  for (const { from, to, side } of segments) {
    for (const end of [from, to]) sidesAt.set(end, [...(sidesAt.get(end) ?? []), side]);
  }
  const bad = [];
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => points[triangles[first + k]]);
    const circle = circumcircle(a, b, c);
    const lengths = [gap(a, b), gap(b, c), gap(c, a)];
    const shortest = lengths.indexOf(Math.min(...lengths));
    if (circle.radius <= Math.min(rules.spacing, WORST_RADIUS_RATIO * lengths[shortest])) continue;
    const [here, there] = [shortest, (shortest + 1) % 3].map((k) => sidesAt.get(triangles[first + k]) ?? []);
    const spansSharpCorner = here.some((side) => there.some((other) => rules.sharp(side, other)));
    if (circle.radius > rules.spacing || !spansSharpCorner)
      bad.push({ ...circle, near: between(between(a, b, 0.5), c, 1 / 3) });
  }
  return bad.sort((p, q) => q.radius - p.radius);
}

/**
 * Delaunay refinement (Ruppert, 1995), many points a round: a bad triangle gets a point at its circumcentre,
 * unless that lies close to a segment or beyond it, and then the segment is halved. Returns the triangles.
 */
export function refineTriangles(graph: PlaneGraph, rules: RefinementRules): number[] {
  const { points } = graph;
  for (let round = 0; ; round++) {
    const triangles = triangulate(graph);
    const bad = badTriangles(graph, triangles, rules);
    if (bad.length === 0 || round === MAX_ROUNDS) return triangles;
    const added: Circle[] = [];
    const halved = new Set<Segment>();
    for (const { centre, radius, near } of bad) {
      if (added.some((other) => gap(other.centre, centre) < radius)) continue;
      const inTheWay = graph.segments.filter(({ from, to }) => {
        const [a, b] = [points[from], points[to]];
        const encroached =
          (a[0] - centre[0]) * (b[0] - centre[0]) + (a[1] - centre[1]) * (b[1] - centre[1]) <= 0;
        return (
          encroached ||
          (turn(a, b, near) * turn(a, b, centre) < 0 && turn(near, centre, a) * turn(near, centre, b) <= 0)
        );
      });
      for (const segment of inTheWay) halved.add(segment);
      if (inTheWay.length === 0 && rules.encloses(centre)) added.push({ centre, radius });
    }
    for (const { centre } of added) points.push(centre);
    graph.segments = graph.segments.flatMap((segment) => {
      if (!halved.has(segment)) return segment;
      const middle =
        points.push(rules.onSide(segment.side, between(points[segment.from], points[segment.to], 0.5))) - 1;
      return [
        { ...segment, to: middle },
        { ...segment, from: middle },
      ];
    });
  }
}
