// Refinement by flagged edges (Rivara, 1984; Plaza and Carey, 2000). Every simplex is cut at its flagged edges in
// one shared order, longest first, so neighbours and regions of lower dimension agree on each common face.
import { type MeshRegion, type Point, type RefinementRule, type SimplexMesh } from "./domain.js";
import { MeshError } from "./errors.js";
import { distance, pointAt, signedMeasure, simplexCount, vertexCount, type Vertices } from "./geometry.js";
import { childBulges, splitParts, subdivide, withMidpoints } from "./refine.js";
import { simplexMesh } from "./simplex-mesh.js";
import { edgeKey, edgesOf, localEdges } from "./topology/faces.js";
import { forEachPeriodicPair, periodicRepresentatives } from "./topology/periodic.js";
import type { SimplexSet } from "./topology/simplex-set.js";

/** The local edges of a cell, and then of each triangle of a tetrahedron. */
const EDGES_OF_FACES = [
  [],
  [[0]],
  [[0, 1, 2]],
  [
    [0, 1, 2, 3, 4, 5],
    [0, 1, 2],
    [0, 3, 4],
    [1, 3, 5],
    [2, 4, 5],
  ],
];

/** The edges that are to be halved. Periodic partners count as one edge. */
class Flags {
  readonly edges: SimplexSet;
  private readonly ofCell: Int32Array;
  private readonly representatives: Int32Array;
  private readonly lengths: Float64Array;
  private readonly flags: Uint8Array;

  constructor(mesh: SimplexMesh, marked: Int32Array, rule: RefinementRule) {
    const { set, ofSimplex } = edgesOf({ dimension: mesh.dimension, simplices: mesh.cells });
    const ends = set.simplices;
    this.edges = set;
    this.representatives = periodicRepresentatives(mesh.periodicLinks, set);
    this.ofCell = ofSimplex.map((edge) => this.representatives[edge]);
    this.lengths = new Float64Array(set.size).map((_, edge) =>
      distance(mesh, ends[2 * edge], ends[2 * edge + 1]),
    );
    this.flags = new Uint8Array(set.size);

    const faces = EDGES_OF_FACES[mesh.dimension];
    const width = faces[0].length;
    for (const cell of marked) {
      if (rule === "longest") this.flags[this.longest(cell * width, faces[0])] = 1;
      else for (const local of faces[0]) this.flags[this.ofCell[cell * width + local]] = 1;
    }
    while (this.spread(faces, width));
  }

  has(edge: number): boolean {
    return this.flags[this.representatives[edge]] === 1;
  }

  isLonger(edge: number, other: number): boolean {
    const [a, b] = [this.representatives[edge], this.representatives[other]];
    return (this.lengths[a] - this.lengths[b] || a - b || edge - other) > 0;
  }

  private longest(first: number, face: readonly number[]): number {
    let best = this.ofCell[first + face[0]];
    for (const local of face)
      if (this.isLonger(this.ofCell[first + local], best)) best = this.ofCell[first + local];
    return best;
  }

  /** Flags the longest edge of whatever has a flagged one, which keeps angles from closing. Says if any is new. */
  private spread(faces: readonly number[][], width: number): boolean {
    const { flags, ofCell } = this;
    let changed = false;
    for (let first = 0; first < ofCell.length; first += width) {
      for (const face of faces) {
        if (!face.some((local) => flags[ofCell[first + local]])) continue;
        const longest = this.longest(first, face);
        changed ||= flags[longest] === 0;
        flags[longest] = 1;
      }
    }
    return changed;
  }
}

/** The middle of edge e is vertex `old + e`. Children keep their parent's orientation. */
function cut(mesh: SimplexMesh, { dimension, simplices }: MeshRegion, flags: Flags): Int32Array {
  const old = vertexCount(mesh);
  const local = localEdges(dimension);
  const children: number[] = [];
  const divide = (corners: number[]): void => {
    let best: { edge: number; ends: number[] } | undefined;
    let flagged = 0;
    for (const ends of local) {
      const edge = corners[ends[0]] < old && corners[ends[1]] < old ? flags.edges.find(corners, 0, ends) : -1;
      if (edge < 0 || !flags.has(edge)) continue;
      flagged++;
      if (!best || flags.isLonger(edge, best.edge)) best = { edge, ends };
    }
    if (!best) children.push(...corners);
    else if (flagged === 3 && mesh.dimension === 2)
      children.push(
        ...subdivide({ dimension, simplices: Int32Array.from(corners) }, flags.edges, old, mesh).simplices,
      );
    else for (const end of best.ends) divide(corners.with(end, old + best.edge));
  };
  for (let first = 0; first < simplices.length; first += dimension + 1)
    divide(Array.from(simplices.subarray(first, first + dimension + 1)));
  return Int32Array.from(children);
}

function keptBulges(
  mesh: SimplexMesh,
  edges: SimplexSet,
  cells: MeshRegion,
  numbers: Int32Array,
): SimplexMesh["bulges"] {
  if (!mesh.bulges) return undefined;
  const all = new Map([...mesh.bulges, ...childBulges(mesh, mesh.bulges, edges)]);
  const ends = edgesOf(cells).set.simplices;
  const kept = new Map<number, readonly number[]>();
  for (let first = 0; first < ends.length; first += 2) {
    const bulge = all.get(edgeKey(ends[first], ends[first + 1]));
    if (bulge) kept.set(edgeKey(numbers[ends[first]], numbers[ends[first + 1]]), bulge);
  }
  return kept;
}

function checkNotFolded(mesh: Vertices, cells: MeshRegion): void {
  for (let cell = 0; cell < simplexCount(cells); cell++) {
    if (signedMeasure(mesh, cells, cell) > 0) continue;
    const near = pointAt(mesh, cells.simplices[cell * (cells.dimension + 1)]);
    throw new MeshError(
      `Following the curved boundary would fold a cell near (${near.join(", ")}). Start from a finer mesh.`,
    );
  }
}

/** Refines some cells, and as many others as keep the mesh conforming. Old vertices keep their numbers. */
export function refineLocally(
  mesh: SimplexMesh,
  marked: Int32Array,
  rule: RefinementRule,
  snap?: (midpoint: Point) => Point,
): SimplexMesh {
  const { dimension, spaceDimension } = mesh;
  const flags = new Flags(mesh, marked, rule);
  const { edges } = flags;
  const old = vertexCount(mesh);
  let count = 0;
  const numbers = new Int32Array(old + edges.size).map((_, vertex) =>
    vertex < old || flags.has(vertex - old) ? count++ : -1,
  );
  const used = (all: Float64Array): Float64Array =>
    all.filter((_, entry) => numbers[Math.floor(entry / spaceDimension)] >= 0);
  const renumbered = (simplices: Int32Array): Int32Array => simplices.map((vertex) => numbers[vertex]);
  const split = (region: MeshRegion): MeshRegion => ({
    dimension: region.dimension,
    simplices: renumbered(cut(mesh, region, flags)),
  });

  const vertices = { spaceDimension, points: used(withMidpoints(mesh, edges, snap)) };
  const children = cut(mesh, { dimension, simplices: mesh.cells }, flags);
  const cells = { dimension, simplices: renumbered(children) };
  const curved = snap ?? mesh.bulges;
  if (curved) checkNotFolded(vertices, cells);
  const straight = { ...mesh, points: mesh.straightPoints ?? mesh.points, bulges: undefined };
  const periodicLinks = mesh.periodicLinks.map((link) => {
    const finer = new Map(link);
    forEachPeriodicPair([link], edges, (edge, partner) => {
      if (flags.has(edge)) finer.set(numbers[old + edge], numbers[old + partner]);
    });
    return finer;
  });
  return simplexMesh({
    ...vertices,
    ...splitParts(mesh, cells, split),
    periodicLinks,
    bulges: keptBulges(mesh, edges, { dimension, simplices: children }, numbers),
    straightPoints: used(withMidpoints(straight, edges)),
  });
}
