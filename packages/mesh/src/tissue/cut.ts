import { BOUNDARY, WALLS, WHOLE_DOMAIN, type MeshRegion, type SimplexMesh } from "../domain.js";
import { MeshError } from "../errors.js";
import { vertexCount } from "../geometry.js";
import { findOwners, selectSimplices } from "../topology/faces.js";
import { periodicRepresentatives } from "../topology/periodic.js";
import { SimplexSet } from "../topology/simplex-set.js";
import { findWalls } from "./walls.js";

/** Gives each cell of a tissue its own copy of the vertices that it shares. `cellOf` is for each simplex. */
export function cutMesh(
  mesh: SimplexMesh,
  cellOf: Int32Array,
  labels: readonly (readonly number[])[],
): SimplexMesh {
  const { dimension, spaceDimension } = mesh;
  const copies = Array.from({ length: vertexCount(mesh) }, (): number[] => []);
  const [originals, owners]: number[][] = [[], []];
  const copyIn = (cell: number, vertex: number): number =>
    copies[vertex].find((copy) => owners[copy] === cell) ?? -1;
  const cells = mesh.cells.map((vertex, entry) => {
    const cell = cellOf[Math.floor(entry / (dimension + 1))];
    if (copyIn(cell, vertex) < 0) {
      copies[vertex].push(owners.push(cell) - 1);
      originals.push(vertex);
    }
    return copyIn(cell, vertex);
  });
  const whole = { dimension, simplices: cells };
  const points = new Float64Array(owners.length * spaceDimension).map(
    (_, entry) =>
      mesh.points[originals[Math.floor(entry / spaceDimension)] * spaceDimension + (entry % spaceDimension)],
  );

  /** Each simplex comes once for every cell that it lies on. */
  const carried = (region: MeshRegion): MeshRegion => {
    const width = region.dimension + 1;
    const candidates: number[] = [];
    for (let first = 0; first < region.simplices.length; first += width) {
      for (const copy of copies[region.simplices[first]]) {
        const corners = region.simplices
          .subarray(first, first + width)
          .map((vertex) => copyIn(owners[copy], vertex));
        if (!corners.includes(-1)) candidates.push(...corners);
      }
    }
    const simplices = Int32Array.from(candidates);
    const hosts = findOwners(whole, { ...region, simplices }, owners.length);
    return { ...region, simplices: selectSimplices(simplices, width, (simplex) => hosts[simplex] >= 0) };
  };
  const periodicLinks = mesh.periodicLinks.map((link) => {
    const pairs = [...link].flatMap(([vertex, partner]) =>
      copies[vertex].map((copy): [number, number] => [copy, copyIn(owners[copy], partner)]),
    );
    return new Map(pairs.filter(([, partner]) => partner >= 0));
  });

  const cellOfVertex = Int32Array.from(owners);
  const all = new Int32Array(vertexCount(mesh)).map((_, vertex) => vertex);
  const representatives = periodicRepresentatives(mesh.periodicLinks, SimplexSet.of(all, 1));
  const origins = Int32Array.from(originals, (vertex) => representatives[vertex]);
  const { walls, outside, sideOfFacet, contacts, matching } = findWalls(mesh, {
    ...whole,
    points,
    spaceDimension,
    cellOfVertex,
    origins,
  });
  if (contacts.length === 0 && labels.length > 1)
    throw new MeshError("No two cells of this tissue share a wall.");
  const regions = new Map(
    [...mesh.regions].map(([name, region]) => [name, name === WHOLE_DOMAIN ? whole : carried(region)]),
  );
  if (mesh.regions.get(BOUNDARY)?.simplices === mesh.boundary)
    regions.set(BOUNDARY, { dimension: dimension - 1, simplices: outside });
  if (contacts.length > 0) regions.set(WALLS, walls);
  const boundary = new Int32Array(outside.length + walls.simplices.length);
  boundary.set(outside);
  boundary.set(walls.simplices, outside.length);
  const tissue = { labels, cellOfVertex, origins: matching ? origins : undefined, sideOfFacet, contacts };
  return { dimension, spaceDimension, points, cells, regions, boundary, periodicLinks, tissue };
}
