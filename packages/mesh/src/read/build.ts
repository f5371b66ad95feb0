import type { SimplexMesh } from "../domain.js";
import { boundsOf, pointAt, widthOf, type Vertices } from "../geometry.js";
import { simplexMesh } from "../simplex-mesh.js";
import type { Elements } from "./elements.js";
import { regionsOf } from "./groups.js";
import { bulgesOf, checkSizes, layersOf } from "./simplices.js";

export interface MeshFile {
  readonly mesh: SimplexMesh;
  /** What was left out or renamed. */
  readonly warnings: readonly string[];
}

export interface BuiltMesh extends MeshFile {
  /** The node of the file that each vertex is, and the element that each cell is part of. */
  readonly sourceNodes: readonly number[];
  readonly sourceElements: readonly number[];
}

/** Makes the elements of the highest dimension the cells, and drops the nodes that none of them uses. */
export function buildMesh(elements: Elements, scale = 1): BuiltMesh {
  const nodes = { spaceDimension: 3, points: new Float64Array(elements.points).map((x) => x * scale) };
  const layers = layersOf(elements, nodes);
  const cells = layers[layers.length - 1];
  if (cells.dimension === 0) throw elements.scanner.error("The file has no lines, faces or solid cells.", 0);
  checkSizes(elements, nodes, cells);

  const renumber = new Int32Array(elements.nodeCount).fill(-1);
  for (const node of cells.simplices) renumber[node] = 0;
  const sourceNodes: number[] = [];
  renumber.forEach((mark, node) => {
    if (mark === 0) renumber[node] = sourceNodes.push(node) - 1;
  });
  const renumbered = (simplices: Int32Array): Int32Array => simplices.map((node) => renumber[node]);
  const warnings: string[] = [];
  const regions = regionsOf(elements, layers, warnings);
  const vertices = flattened(nodes, sourceNodes, cells.dimension, warnings);
  if (vertices.spaceDimension < 3) {
    // One stray node far away can make the rest look flat, and cells then collapse with the dropped coordinate.
    const points = nodes.points.map((x, entry) => (entry % 3 < vertices.spaceDimension ? x : 0));
    checkSizes(elements, { ...nodes, points }, cells);
  }
  const mesh = simplexMesh({
    ...vertices,
    dimension: cells.dimension,
    cells: renumbered(cells.simplices),
    regions: new Map(
      [...regions].map(([name, part]) => [name, { ...part, simplices: renumbered(part.simplices) }]),
    ),
    periodicLinks: elements.periodicLinks
      .map((link) => [...link].map(([from, to]) => [renumber[from], renumber[to]] as const))
      .map((pairs) => new Map(pairs.filter(([from, to]) => from >= 0 && to >= 0)))
      .filter((link) => link.size > 0),
    bulges: bulgesOf(elements, nodes, renumber),
  });
  if (hasUnmatchedPeriodicFacet(mesh)) {
    warnings.push("Some facets on periodic sides have no matching partner. They count as boundary.");
  }
  const twins = coincidentBoundaryVertices(mesh);
  if (twins > 0) {
    warnings.push(
      `${twins} vertices lie exactly on others, so the mesh has a seam that nothing can cross. If that is not meant, merge them.`,
    );
  }
  return { mesh, warnings, sourceNodes, sourceElements: cells.sources };
}

/** The kept nodes, without the trailing coordinates that are the same for all of them. */
function flattened(
  nodes: Vertices,
  kept: readonly number[],
  dimension: number,
  warnings: string[],
): Vertices {
  const take = (spaceDimension: number): Vertices => ({
    spaceDimension,
    points: new Float64Array(kept.length * spaceDimension).map(
      (_, entry) => nodes.points[3 * kept[Math.floor(entry / spaceDimension)] + (entry % spaceDimension)],
    ),
  });
  const all = take(3);
  const { lower, upper } = boundsOf(all);
  const rounding = 1e-12 * widthOf(all);
  let spaceDimension = 3;
  while (spaceDimension > dimension && upper[spaceDimension - 1] - lower[spaceDimension - 1] <= rounding) {
    const axis = --spaceDimension;
    if (Math.abs(lower[axis]) <= rounding) continue;
    warnings.push(`The mesh is flat, at ${"xyz"[axis]} = ${lower[axis]}. That coordinate is dropped.`);
  }
  return spaceDimension === 3 ? all : take(spaceDimension);
}

function hasUnmatchedPeriodicFacet({ periodicLinks, boundary, dimension }: SimplexMesh): boolean {
  return periodicLinks.some((link) => {
    for (let first = 0; first < boundary.length; first += dimension) {
      if (boundary.subarray(first, first + dimension).every((vertex) => link.has(vertex))) return true;
    }
    return false;
  });
}

function coincidentBoundaryVertices(mesh: SimplexMesh): number {
  const vertices = [...new Set(mesh.boundary)];
  return vertices.length - new Set(vertices.map((vertex) => pointAt(mesh, vertex).join())).size;
}
