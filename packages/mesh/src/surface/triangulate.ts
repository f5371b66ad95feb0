import type { PointCloud } from "../domain.js";
import { MeshError } from "../errors.js";
import { minus } from "../point.js";
import { fanOf } from "./fans.js";
import { PointIndex } from "./point-index.js";
import { formatPoint, lengthOf, triple } from "./vectors.js";

/** A gap with more sides than this is a hole in the surface, not a disagreement between fans. */
const LONGEST_GAP = 14;
/** So is what an edge spans, if it is this many times longer than the reach of some neighbours at both its ends. */
const LONGEST_EDGE = 2.3;
const REACH_NEIGHBOURS = 13;

/** Oriented triangles in which no edge is run through twice in the same direction. */
class Patchwork {
  readonly cells: number[] = [];
  /** For each point, where its edges lead. */
  readonly exits: number[][];

  constructor(count: number) {
    this.exits = Array.from({ length: count }, () => []);
  }

  has(from: number, to: number): boolean {
    return this.exits[from].includes(to);
  }

  add(a: number, b: number, c: number): boolean {
    if (this.has(a, b) || this.has(b, c) || this.has(c, a)) return false;
    this.cells.push(a, b, c);
    this.exits[a].push(b);
    this.exits[b].push(c);
    this.exits[c].push(a);
    return true;
  }

  /** A loop of edges that have a triangle on one side only, found by walking from `start`. */
  gapFrom(start: number): number[] | undefined {
    const path = new Map<number, number>();
    for (let at: number | undefined = start; at !== undefined;) {
      if (path.has(at)) return [...path.keys()].slice(path.get(at));
      const from: number = at;
      path.set(from, path.size);
      at = this.exits[from].find((to) => !this.has(to, from));
    }
    return undefined;
  }
}

/** Closes a gap by cutting off its corners, the shortest cut first. */
function fill(work: Patchwork, points: Float64Array, gap: readonly number[]): void {
  const loop = [...gap];
  while (loop.length >= 3) {
    const cuts = loop.map((tip, at) => {
      const [before, after] = [loop[(at + loop.length - 1) % loop.length], loop[(at + 1) % loop.length]];
      const length = lengthOf(minus(triple(points, before), triple(points, after)));
      return { at, before, tip, after, length: work.has(before, after) ? Infinity : length };
    });
    const { at, before, tip, after } = cuts.reduce((best, cut) => (cut.length < best.length ? cut : best));
    // A repeated edge is left as it is: the surface is closed there, though pinched.
    if (!work.add(after, tip, before)) {
      work.exits[after].push(tip);
      work.exits[tip].push(before);
      work.exits[before].push(after);
    }
    loop.splice(at, 1);
  }
}

/**
 * Joins oriented points into a closed surface. Each point proposes its Delaunay fan in its tangent plane, the
 * triangles with most votes are taken first, and the small gaps that remain are filled.
 */
export function triangulate(cloud: PointCloud, cure: string): Int32Array {
  const index = new PointIndex(cloud.points);
  const fans = Array.from({ length: cloud.points.length / 3 }, (_, point) => fanOf(cloud, index, point));
  const proposes = (a: number, b: number, c: number): number =>
    Number(fans[a].some((pair) => pair[0] === b && pair[1] === c));
  const boundaryNear = (point: number): MeshError =>
    new MeshError(
      `The points do not form a closed surface: it has a boundary near ${formatPoint(triple(cloud.points, point))}. ${cure}`,
    );
  const work = new Patchwork(fans.length);
  for (const least of [3, 2, 1]) {
    fans.forEach((fan, a) => {
      for (const [b, c] of fan)
        if (!work.has(a, b) && 1 + proposes(b, c, a) + proposes(c, a, b) >= least) work.add(a, b, c);
    });
  }
  for (let point = 0; point < fans.length; point++) {
    for (let gap = work.gapFrom(point); gap; gap = work.gapFrom(point)) {
      if (gap.length > LONGEST_GAP) throw boundaryNear(gap[0]);
      fill(work, cloud.points, gap);
    }
  }
  const apart = (a: number, b: number): number =>
    lengthOf(minus(triple(cloud.points, a), triple(cloud.points, b)));
  const reaches = fans.map((_, point) =>
    apart(point, index.nearest(triple(cloud.points, point), REACH_NEIGHBOURS)[REACH_NEIGHBOURS - 1]),
  );
  const rim = work.exits.findIndex((exits, from) =>
    exits.some((to) => apart(from, to) > LONGEST_EDGE * Math.max(reaches[from], reaches[to])),
  );
  if (rim >= 0) throw boundaryNear(rim);
  return Int32Array.from(work.cells);
}
