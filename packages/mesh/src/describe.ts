import type { MeshRegion, SimplexMesh } from "./domain.js";
import {
  distance,
  regionMeasure,
  signedMeasure,
  simplexCount,
  vertexCount,
  type Vertices,
} from "./geometry.js";
import { localEdges } from "./topology/faces.js";

const NOUNS = [
  ["point", "points"],
  ["interval", "intervals"],
  ["triangle", "triangles"],
  ["tetrahedron", "tetrahedra"],
];
const LISTED_REGIONS = 40;
const MEASURES = ["count", "length", "area", "volume"];
/** The measure of the regular simplex with edges of length 1. */
const REGULAR_MEASURES = [1, 1, Math.sqrt(3) / 4, Math.SQRT2 / 12];

export interface MeshQuality {
  readonly shortestEdge: number;
  readonly longestEdge: number;
  /** A cell's measure over that of the regular simplex with the same mean square edge: 1 at best, 0 if flat. */
  readonly worstShape: number;
  readonly meanShape: number;
}

export function meshQuality(vertices: Vertices, cells: MeshRegion): MeshQuality {
  const { dimension, simplices } = cells;
  const edges = localEdges(dimension);
  const count = simplexCount(cells);
  const quality = { shortestEdge: Infinity, longestEdge: 0, worstShape: 1, meanShape: 0 };
  for (let cell = 0; cell < count; cell++) {
    const first = cell * (dimension + 1);
    let squares = 0;
    for (const edge of edges) {
      const length = distance(vertices, simplices[first + edge[0]], simplices[first + edge[1]]);
      quality.shortestEdge = Math.min(quality.shortestEdge, length);
      quality.longestEdge = Math.max(quality.longestEdge, length);
      squares += length * length;
    }
    const regular = REGULAR_MEASURES[dimension] * Math.sqrt(squares / edges.length) ** dimension;
    const shape = Math.abs(signedMeasure(vertices, cells, cell)) / regular;
    quality.worstShape = Math.min(quality.worstShape, shape);
    quality.meanShape += shape / count;
  }
  return quality;
}

function counted(region: MeshRegion): string {
  const count = simplexCount(region);
  return `${count} ${NOUNS[region.dimension][count === 1 ? 0 : 1]}`;
}

/** Size, quality and regions, in one line. */
export function describeMesh(mesh: SimplexMesh): string {
  const rounded = (value: number, digits = 3): number => Number(value.toPrecision(digits));
  const cells = { dimension: mesh.dimension, simplices: mesh.cells };
  const { shortestEdge, longestEdge, worstShape, meanShape } = meshQuality(mesh, cells);
  const regions = [...mesh.regions]
    .filter(([name]) => name)
    .map(([name, part]) => `${name} (${counted(part)})`);
  return [
    `${vertexCount(mesh)} vertices, ${counted(cells)}` +
      (mesh.spaceDimension > mesh.dimension ? ` in ${mesh.spaceDimension} dimensions` : "") +
      `, ${MEASURES[mesh.dimension]} ${rounded(regionMeasure(mesh, cells), 6)}` +
      (mesh.periodicLinks.length > 0 ? ", periodic" : ""),
    `edges ${rounded(shortestEdge)} to ${rounded(longestEdge)}`,
    mesh.dimension > 1 &&
      `shape quality ${rounded(meanShape, 2)} on average, ${rounded(worstShape, 2)} at worst`,
    regions.length > 0 &&
      `regions ${regions.slice(0, LISTED_REGIONS).join(", ")}` +
        (regions.length > LISTED_REGIONS ? ` and ${regions.length - LISTED_REGIONS} more` : ""),
  ]
    .filter(Boolean)
    .join("; ");
}
