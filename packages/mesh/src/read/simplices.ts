import { counting } from "../counting.js";
import type { MeshRegion } from "../domain.js";
import { diameter, distance, signedMeasure, type Vertices } from "../geometry.js";
import { edgeKey } from "../topology/faces.js";
import { periodicRepresentatives } from "../topology/periodic.js";
import { SimplexSet } from "../topology/simplex-set.js";
import type { Elements } from "./elements.js";
import { splitFace, splitPolygon, splitSolid, type Rank } from "./split.js";

/** The distinct simplices of one dimension that a file's elements are cut into. */
export interface Layer extends MeshRegion {
  /** The element that each simplex came from. */
  readonly sources: readonly number[];
  /** The simplices of each group. */
  readonly groups: ReadonlyMap<number, ReadonlySet<number>>;
}

const NO_SIZE = ["", "its ends coincide", "its corners lie on a line", "its corners lie in a plane"];

function forEachElement(elements: Elements, visit: (element: number, firstNode: number) => void): void {
  for (let element = 0, first = 0; element < elements.shapes.length; element++) {
    visit(element, first);
    first += elements.shapes[element].nodes;
  }
}

/** Periodic partners rank together, so that their faces are cut alike. */
function vertexRank({ periodicLinks, nodeCount }: Elements): Rank {
  if (periodicLinks.length === 0) return (vertex) => vertex;
  const all = SimplexSet.of(counting(nodeCount), 1);
  const representatives = periodicRepresentatives(periodicLinks, all);
  return (vertex) => representatives[vertex] * nodeCount + vertex;
}

/** One layer for each dimension up to that of the mesh. An element that is listed twice counts once. */
export function layersOf(elements: Elements, vertices: Vertices): Layer[] {
  const top = elements.shapes.reduce((highest, { dimension }) => Math.max(highest, dimension), 0);
  const rank = vertexRank(elements);
  const layers = Array.from({ length: top + 1 }, (_, dimension) => ({
    dimension,
    set: new SimplexSet(dimension + 1, dimension === top ? elements.shapes.length : 0),
    corners: [] as number[],
    sources: [] as number[],
    groups: new Map<number, Set<number>>(),
  }));
  const add = (element: number, nodes: readonly number[], first: number): void => {
    const { set, corners, sources, groups } = layers[elements.shapes[element].dimension];
    const simplex = set.add(nodes, first);
    if (simplex === sources.length) {
      sources.push(element);
      for (let corner = 0; corner < set.width; corner++) corners.push(nodes[first + corner]);
    }
    for (const group of elements.groups[element])
      groups.set(group, (groups.get(group) ?? new Set<number>()).add(simplex));
  };
  forEachElement(elements, (element, first) => {
    const shape = elements.shapes[element];
    if (shape.corners === shape.dimension + 1) {
      add(element, elements.nodes, first);
      return;
    }
    const corners = elements.nodes.slice(first, first + shape.corners);
    const cut = shape.faces
      ? splitSolid(shape, corners, rank)
      : top === 3
        ? splitFace(corners, rank)
        : splitPolygon(vertices, corners);
    // A collapsed hexahedron repeats a node, and some of its pieces vanish.
    const pieces = cut.filter((piece) => new Set(piece).size === piece.length);
    if (pieces.length === 0) {
      throw elements.scanner.error(
        `This ${shape.name} has size zero, or crosses itself.`,
        elements.places[element],
      );
    }
    for (const piece of pieces) add(element, piece, 0);
  });
  return layers.map(({ dimension, corners, sources, groups }) => ({
    dimension,
    simplices: Int32Array.from(corners),
    sources,
    groups,
  }));
}

/** Refuses a cell whose size is lost in the rounding of its coordinates. */
export function checkSizes(elements: Elements, vertices: Vertices, cells: Layer): void {
  cells.sources.forEach((element, cell) => {
    const longest = diameter(vertices, cells, cell);
    const corner = 3 * cells.simplices[cell * (cells.dimension + 1)];
    const reach =
      longest + Math.hypot(vertices.points[corner], vertices.points[corner + 1], vertices.points[corner + 2]);
    const size = Math.abs(signedMeasure(vertices, cells, cell));
    if (size > 2 * Number.EPSILON * reach * longest ** (cells.dimension - 1) && size < Infinity) return;
    const { name, corners } = elements.shapes[element];
    const problem =
      corners === cells.dimension + 1
        ? `has size zero: ${NO_SIZE[cells.dimension]}`
        : "is so distorted that a part of it has size zero";
    throw elements.scanner.error(`This ${name} ${problem}. Repair the mesh.`, elements.places[element]);
  });
}

/** The offsets of second-order nodes from their chords, keyed by the vertex numbers that `renumber` gives. */
export function bulgesOf(
  elements: Elements,
  vertices: Vertices,
  renumber: Int32Array,
): Map<number, number[]> | undefined {
  const bulges = new Map<number, number[]>();
  const { points } = vertices;
  forEachElement(elements, (element, first) => {
    const { curvedEdges, corners } = elements.shapes[element];
    curvedEdges?.forEach((ends, edge) => {
      const [a, b, middle] = [...ends, corners + edge].map((node) => elements.nodes[first + node]);
      const bulge = [0, 1, 2].map(
        (axis) => points[3 * middle + axis] - (points[3 * a + axis] + points[3 * b + axis]) / 2,
      );
      const curved = Math.hypot(...bulge) > 1e-9 * distance(vertices, a, b);
      if (curved && renumber[a] >= 0 && renumber[b] >= 0)
        bulges.set(edgeKey(renumber[a], renumber[b]), bulge);
    });
  });
  return bulges.size > 0 ? bulges : undefined;
}
