import type { Domain, MeshRegion, Point } from "../domain.js";
import { MeshError } from "../errors.js";
import { boundsOf } from "../geometry.js";
import { checkCellCount } from "../limits.js";
import { PointLocator } from "../locate.js";
import { meshDomain } from "../mesh-domain.js";
import { onSphere } from "../point.js";
import { simplexMesh } from "../simplex-mesh.js";
import { refineTriangles, smooth, triangulate, type PlaneGraph, type Segment } from "./delaunay.js";
import {
  areaOf,
  between,
  checkLoops,
  crossings,
  encloses,
  gap,
  sidesOf,
  type Loop,
  type PlanePoint,
} from "./outline.js";
import { LONGEST_ARC, ROW_HEIGHT } from "./rings.js";

interface RoundHole {
  readonly centre: PlanePoint;
  readonly radius: number;
}

export interface PolygonOptions {
  readonly outline: Loop;
  readonly holes?: readonly (Loop | RoundHole)[];
  /** The mean length of an edge. Edges are shorter near small features. */
  readonly spacing: number;
}

const MAX_CORNERS = 10_000;
const SMOOTHING_PASSES = 3;

/** Triangulates a polygon. Its boundaries are `outer`, `side1`, `side2`, … and `holes`, `hole1`, `hole2`, …. */
export function meshPolygon({ outline, holes = [], spacing }: PolygonOptions): Domain {
  const circles = [undefined, ...holes.map((hole) => ("radius" in hole ? hole : undefined))];
  const given = [outline, ...holes].map((loop) =>
    "radius" in loop ? circleLoop(loop, spacing) : withoutRepeats(loop),
  );
  if (given.flat().length > MAX_CORNERS)
    throw new MeshError(`A polygon may have ${MAX_CORNERS} corners. Mesh this one with Gmsh.`);

  // The triangulator's tolerances are absolute, so it works at a width of about 1. A power of 2 scales exactly.
  const { lower, upper } = boundsOf({ spaceDimension: 2, points: Float64Array.from(outline.flat()) });
  const unit = 2 ** Math.ceil(Math.log2(Math.max(upper[0] - lower[0], upper[1] - lower[1])));
  const scaled = ([x, y]: PlanePoint): PlanePoint => [(x - lower[0]) / unit, (y - lower[1]) / unit];
  const unscaled = ([x, y]: PlanePoint): PlanePoint => [lower[0] + x * unit, lower[1] + y * unit];
  const loops = given.map((loop) => loop.map(scaled));
  checkLoops(loops);
  const step = spacing / unit;
  checkCellCount((2 * areaOf(loops[0])) / (ROW_HEIGHT * step ** 2), "Use a larger spacing.");

  const sides = loops.flatMap((corners, loop) => sidesOf(corners).map(([a, b]) => ({ a, b, loop })));
  const graph = boundaryGraph(sides, step);
  fillWithLattice(graph, loops, step);
  for (let pass = 0; pass < SMOOTHING_PASSES; pass++) smooth(graph, triangulate(graph));
  const cells = refineTriangles(graph, {
    spacing: step,
    sharp: (side, other) => meetSharply(sides[side], sides[other]) || meetSharply(sides[other], sides[side]),
    onSide(side, middle) {
      const circle = circles[sides[side].loop];
      return circle ? scaled(onCircle(circle, unscaled(middle))) : middle;
    },
    encloses: (point) => encloses(loops, point),
  });

  // Smoothing can push a point into a hole, where no triangle uses it.
  const used = [...new Set(cells)].sort((a, b) => a - b);
  const numbers = new Map(used.map((point, number) => [point, number]));
  const renumbered = (list: readonly number[]): Int32Array =>
    Int32Array.from(list, (point) => numbers.get(point) ?? -1);
  const edges = new Map<string, number[]>();
  for (const { from, to, side } of graph.segments) {
    const { loop } = sides[side];
    for (const name of loop === 0 ? ["outer", `side${side + 1}`] : ["holes", `hole${loop}`]) {
      if (!edges.has(name)) edges.set(name, []);
      edges.get(name)?.push(from, to);
    }
  }
  const mesh = simplexMesh({
    dimension: 2,
    spaceDimension: 2,
    points: Float64Array.from(used.flatMap((point) => unscaled(graph.points[point]))),
    cells: renumbered(cells),
    regions: new Map<string, MeshRegion>(
      [...edges].map(([name, ends]) => [name, { dimension: 1, simplices: renumbered(ends) }]),
    ),
  });
  const snap = ([x, y]: Point): Point => {
    const circle = circles.find((hole) => hole && gap(hole.centre, [x, y]) < hole.radius);
    return circle ? [...onCircle(circle, [x, y]), 0] : [x, y, 0];
  };
  return meshDomain(mesh, { name: "polygon", snap });
}

interface Side {
  readonly a: PlanePoint;
  readonly b: PlanePoint;
  readonly loop: number;
}

function onCircle({ centre, radius }: RoundHole, point: PlanePoint): PlanePoint {
  const [x, y] = onSphere([...centre, 0], radius, [...point, 0]);
  return [x, y];
}

function circleLoop({ centre, radius }: RoundHole, spacing: number): Loop {
  const count = Math.min(Math.round((2 * Math.PI) / Math.min(spacing / radius, LONGEST_ARC)), MAX_CORNERS);
  return Array.from({ length: count }, (_, k) => [
    centre[0] + radius * Math.cos((2 * Math.PI * k) / count),
    centre[1] + radius * Math.sin((2 * Math.PI * k) / count),
  ]);
}

/** People often close a loop by repeating its first corner. */
function withoutRepeats(loop: Loop): Loop {
  return sidesOf(loop).flatMap(([a, b]) => (gap(a, b) > 0 ? [a] : []));
}

/** Whether `next` follows `side` at an angle under 60°. */
function meetSharply(side: Side, next: Side): boolean {
  if (side.b !== next.a) return false;
  const [p, q] = [gap(side.a, side.b), gap(next.a, next.b)];
  return p * p + q * q - gap(side.a, next.b) ** 2 > p * q;
}

function boundaryGraph(sides: readonly Side[], spacing: number): PlaneGraph {
  const points: PlanePoint[] = [];
  const segments: Segment[] = [];
  let loopStart = 0;
  sides.forEach(({ a, b, loop }, side) => {
    const pieces = Math.max(1, Math.round(gap(a, b) / spacing));
    const closesLoop = sides[side + 1]?.loop !== loop;
    for (let piece = 0; piece < pieces; piece++) {
      const from = points.push(between(a, b, piece / pieces)) - 1;
      segments.push({ from, to: closesLoop && piece === pieces - 1 ? loopStart : from + 1, side });
    }
    if (closesLoop) loopStart = points.length;
  });
  return { points, segments };
}

/** Adds the corners of equilateral triangles, wherever they keep clear of the boundary. */
function fillWithLattice({ points, segments }: PlaneGraph, loops: readonly Loop[], spacing: number): void {
  const boundary = new PointLocator(
    { spaceDimension: 2, points: Float64Array.from(points.flat()) },
    { dimension: 1, simplices: Int32Array.from(segments.flatMap(({ from, to }) => [from, to])) },
  );
  for (let row = 1; row * ROW_HEIGHT * spacing < 1; row++) {
    const y = row * ROW_HEIGHT * spacing;
    const shift = (row % 2) / 2;
    const cuts = crossings(loops, y);
    for (let cut = 0; cut < cuts.length; cut += 2) {
      let clearUpTo = -Infinity;
      for (let k = Math.ceil(cuts[cut] / spacing - shift); (k + shift) * spacing < cuts[cut + 1]; k++) {
        const x = (k + shift) * spacing;
        if (x > clearUpTo) clearUpTo = x + boundary.nearest([x, y, 0]).distance - 0.55 * spacing;
        if (x <= clearUpTo) points.push([x, y]);
      }
    }
  }
}
