import { WHOLE_DOMAIN, type MeshRegion, type Point, type SimplexMesh } from "./domain.js";
import { MeshError } from "./errors.js";
import { distance, pointAt, signedMeasure, simplexCount, vertexCount, type Vertices } from "./geometry.js";
import { checkCellCount } from "./limits.js";
import { simplexMesh } from "./simplex-mesh.js";
import { edgeKey, edgesOf, localEdges } from "./topology/faces.js";
import { forEachPeriodicPair } from "./topology/periodic.js";
import type { SimplexSet } from "./topology/simplex-set.js";

// A simplex's nodes are its corners, then the middles of its edges. Children keep their parent's orientation.
const CORNER_CHILDREN = [
  [0],
  [0, 2, 2, 1],
  [0, 3, 4, 3, 1, 5, 4, 5, 2, 3, 5, 4],
  [0, 4, 5, 7, 4, 1, 6, 8, 5, 6, 2, 9, 7, 8, 9, 3],
];
/** The three ways to cut the octahedron inside a tetrahedron; the first two nodes are the diagonal. */
const OCTAHEDRON_CHILDREN = [
  [4, 9, 5, 7, 4, 9, 7, 8, 4, 9, 8, 6, 4, 9, 6, 5],
  [5, 8, 7, 4, 5, 8, 9, 7, 5, 8, 6, 9, 5, 8, 4, 6],
  [6, 7, 5, 4, 6, 7, 9, 5, 6, 7, 8, 9, 6, 7, 4, 8],
];

/** Halves every edge. Old vertices keep their numbers, and the children of a simplex are consecutive. */
export function refineMesh(mesh: SimplexMesh, snap?: (midpoint: Point) => Point): SimplexMesh {
  const { dimension, spaceDimension } = mesh;
  const whole = { dimension, simplices: mesh.cells };
  checkCellCount(simplexCount(whole) * 2 ** dimension, "Refine it fewer times.");
  const edges = edgesOf(whole).set;
  const old = vertexCount(mesh);
  const vertices = { spaceDimension, points: withMidpoints(mesh, edges, snap) };
  const split = (region: MeshRegion): MeshRegion => subdivide(region, edges, old, vertices);
  const cells = split(whole);
  if (snap ?? mesh.bulges) checkNotFolded(vertices, whole, cells);

  const periodicLinks = mesh.periodicLinks.map((link) => {
    const finer = new Map(link);
    forEachPeriodicPair([link], edges, (edge, partner) => finer.set(old + edge, old + partner));
    return finer;
  });
  const bulges = mesh.bulges && childBulges(mesh, mesh.bulges, edges);
  return simplexMesh({ ...vertices, ...splitParts(mesh, cells, split), periodicLinks, bulges });
}

/** The cells of a refined mesh, with its regions and boundary cut in the same way. */
export function splitParts(
  { dimension, regions, boundary }: SimplexMesh,
  cells: MeshRegion,
  split: (region: MeshRegion) => MeshRegion,
): Pick<SimplexMesh, "dimension" | "cells" | "regions" | "boundary"> {
  return {
    dimension,
    cells: cells.simplices,
    regions: new Map([...regions].map(([name, part]) => [name, name === WHOLE_DOMAIN ? cells : split(part)])),
    boundary: split({ dimension: dimension - 1, simplices: boundary }).simplices,
  };
}

export function withMidpoints(
  mesh: SimplexMesh,
  edges: SimplexSet,
  snap?: (midpoint: Point) => Point,
): Float64Array {
  const { spaceDimension } = mesh;
  const old = vertexCount(mesh);
  const ends = edges.simplices;
  const points = new Float64Array((old + edges.size) * spaceDimension);
  points.set(mesh.points);
  for (let edge = 0; edge < edges.size; edge++) {
    const [a, b] = [ends[2 * edge], ends[2 * edge + 1]];
    const bulge = mesh.bulges?.get(edgeKey(a, b));
    for (let axis = 0; axis < spaceDimension; axis++) {
      const middle = (points[a * spaceDimension + axis] + points[b * spaceDimension + axis]) / 2;
      points[(old + edge) * spaceDimension + axis] = middle + (bulge?.[axis] ?? 0);
    }
  }
  if (!snap) return points;
  const onBoundary = edgesOf({ dimension: mesh.dimension - 1, simplices: mesh.boundary }).set.simplices;
  for (let first = 0; first < onBoundary.length; first += 2) {
    const vertex = old + edges.find(onBoundary, first);
    points.set(
      snap(pointAt({ points, spaceDimension }, vertex)).slice(0, spaceDimension),
      vertex * spaceDimension,
    );
  }
  return points;
}

/** Cuts each simplex at the middles of its edges. That of edge e is vertex `old + e`. */
export function subdivide(
  region: MeshRegion,
  edges: SimplexSet,
  old: number,
  vertices: Vertices,
): MeshRegion {
  const { dimension, simplices } = region;
  const local = localEdges(dimension);
  const children = new Int32Array(simplices.length * 2 ** dimension);
  const nodes = new Int32Array(dimension + 1 + local.length);
  const length = (cut: readonly number[]): number => distance(vertices, nodes[cut[0]], nodes[cut[1]]);
  const shorter = (best: number[], cut: number[]): number[] => (length(cut) < length(best) ? cut : best);
  for (let first = 0, entry = 0; first < simplices.length; first += dimension + 1) {
    for (let corner = 0; corner <= dimension; corner++) nodes[corner] = simplices[first + corner];
    for (let k = 0; k < local.length; k++)
      nodes[dimension + 1 + k] = old + edges.find(simplices, first, local[k]);
    for (const node of CORNER_CHILDREN[dimension]) children[entry++] = nodes[node];
    // The shortest diagonal keeps the shapes from worsening level by level.
    if (dimension === 3)
      for (const node of OCTAHEDRON_CHILDREN.reduce(shorter)) children[entry++] = nodes[node];
  }
  return { dimension, simplices: children };
}

function checkNotFolded(vertices: Vertices, parents: MeshRegion, children: MeshRegion): void {
  for (let child = 0; child < simplexCount(children); child++) {
    const parent = child >> parents.dimension;
    if (signedMeasure(vertices, children, child) / signedMeasure(vertices, parents, parent) > 0) continue;
    const near = pointAt(vertices, children.simplices[child * (children.dimension + 1)]);
    throw new MeshError(
      `Following the curved boundary would fold a cell near (${near.join(", ")}). Start from a finer mesh.`,
    );
  }
}

/** In a quadratic cell, the edge along the barycentric step δ bulges by −Σ δᵢ δⱼ bulgeᵢⱼ. */
export function childBulges(
  mesh: SimplexMesh,
  bulges: ReadonlyMap<number, readonly number[]>,
  edges: SimplexSet,
): Map<number, number[]> {
  const { dimension, spaceDimension, cells } = mesh;
  const local = localEdges(dimension);
  const corners = Array.from({ length: dimension + 1 }, (_, corner) => corner);
  const nodes = [...corners.map((corner) => [corner, corner]), ...local];
  const weight = ([i, j]: number[], corner: number): number =>
    (Number(i === corner) + Number(j === corner)) / 2;
  const finer = new Map<number, number[]>();
  for (let first = 0; first < cells.length; first += dimension + 1) {
    const own = local.map(([i, j]) => bulges.get(edgeKey(cells[first + i], cells[first + j])));
    if (!own.some(Boolean)) continue;
    const numbers = nodes.map((node, k) =>
      k <= dimension ? cells[first + k] : vertexCount(mesh) + edges.find(cells, first, node),
    );
    for (let to = dimension + 1; to < nodes.length; to++) {
      for (let from = 0; from < to; from++) {
        const step = corners.map((corner) => weight(nodes[to], corner) - weight(nodes[from], corner));
        const bulge = Array.from({ length: spaceDimension }, (_, axis) =>
          local.reduce((sum, [i, j], k) => sum - step[i] * step[j] * (own[k]?.[axis] ?? 0), 0),
        );
        if (bulge.some(Boolean)) finer.set(edgeKey(numbers[from], numbers[to]), bulge);
      }
    }
  }
  return finer;
}
