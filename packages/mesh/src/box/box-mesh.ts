import {
  BOUNDARY,
  WHOLE_DOMAIN,
  type Box,
  type BoxAxis,
  type BoxSide,
  type MeshRegion,
  type SimplexMesh,
} from "../domain.js";
import { centroid } from "../geometry.js";
import { checkCellCount } from "../limits.js";
import { emptyRegion } from "../region-rule.js";
import { simplexMesh } from "../simplex-mesh.js";
import { selectSimplices } from "../topology/faces.js";

/** One direction of the lattice of vertices, which are numbered with x fastest. */
interface Direction {
  readonly count: number;
  readonly stride: number;
  readonly mirrored: boolean;
}

export function boxMesh({ axes, diagonal, regions: boxRegions }: Box): SimplexMesh {
  const dimension = axes.length;
  const crossed = diagonal === "cross" && dimension === 2;
  const boxCells = axes.reduce((count, { cells }) => count * cells, 1);
  checkCellCount(boxCells * (crossed ? 4 : [1, 2, 6][dimension - 1]), "Use fewer cells.");
  const directions = axes.map(({ cells }, axis): Direction => ({
    count: cells,
    stride: axes.slice(0, axis).reduce((stride, before) => stride * (before.cells + 1), 1),
    mirrored: diagonal === "down" && axis === 0,
  }));
  const vertices = {
    spaceDimension: dimension,
    points: latticePoints(axes, directions, crossed ? boxCells : 0),
  };
  const cells = crossed ? crossTriangles(directions, vertices.points) : kuhnSimplices(directions, 0);
  const facetsOn = (sides: readonly BoxSide[]): Int32Array =>
    Int32Array.from(
      sides.flatMap(({ axis, end }) => [
        ...kuhnSimplices(
          directions.toSpliced(axis, 1),
          end * directions[axis].count * directions[axis].stride,
        ),
      ]),
    );

  const regions = new Map<string, MeshRegion>();
  for (const [name, region] of boxRegions) {
    if (name === WHOLE_DOMAIN) continue;
    const all = region.sides
      ? { dimension: dimension - 1, simplices: facetsOn(region.sides) }
      : { dimension, simplices: cells };
    const simplices = selectSimplices(all.simplices, all.dimension + 1, (simplex) =>
      region.contains(centroid(vertices, all, simplex)),
    );
    if (simplices.length === 0) throw emptyRegion(name);
    regions.set(name, { dimension: all.dimension, simplices });
  }
  const walled = axes.some(({ periodic }) => !periodic);
  const boundary = (walled ? regions.get(BOUNDARY)?.simplices : undefined) ?? new Int32Array(0);
  const periodicLinks = axes.flatMap(({ periodic }, axis) =>
    periodic ? [periodicLink(directions, axis)] : [],
  );
  return simplexMesh({ ...vertices, dimension, cells, regions, boundary, periodicLinks });
}

/** The numbers of the first `count + extra` vertices along each direction, from `origin`. */
function latticeVertices(directions: readonly Direction[], origin: number, extra: number): Int32Array {
  let vertices = Int32Array.of(origin);
  for (const { count, stride } of directions) {
    const layer = vertices;
    vertices = new Int32Array(layer.length * (count + extra));
    for (let i = 0; i < vertices.length; i++) {
      vertices[i] = layer[i % layer.length] + Math.floor(i / layer.length) * stride;
    }
  }
  return vertices;
}

function latticePoints(
  axes: readonly BoxAxis[],
  directions: readonly Direction[],
  spare: number,
): Float64Array {
  const vertices = directions.reduce((product, { count }) => product * (count + 1), 1);
  const points = new Float64Array((vertices + spare) * axes.length);
  axes.forEach(({ from, to, cells }, axis) => {
    for (let vertex = 0; vertex < vertices; vertex++) {
      const step = Math.floor(vertex / directions[axis].stride) % (cells + 1);
      points[vertex * axes.length + axis] = step === cells ? to : from + (step * (to - from)) / cells;
    }
  });
  return points;
}

/** Kuhn's split: one simplex for each path along the edges of a cell, from a corner to the opposite one. */
function kuhnSimplices(directions: readonly Direction[], origin: number): Int32Array {
  const paths = (from: number, left: readonly Direction[]): number[][] =>
    left.length === 0
      ? [[from]]
      : left.flatMap(({ stride, mirrored }, taken) =>
          paths(from + (mirrored ? -stride : stride), left.toSpliced(taken, 1)).map((rest) => [
            from,
            ...rest,
          ]),
        );
  const start = directions.reduce((sum, { stride, mirrored }) => sum + (mirrored ? stride : 0), 0);
  const offsets = paths(start, directions).flat();
  const corners = latticeVertices(directions, origin, 0);
  const simplices = new Int32Array(corners.length * offsets.length);
  for (let cell = 0, entry = 0; cell < corners.length; cell++) {
    for (const offset of offsets) simplices[entry++] = corners[cell] + offset;
  }
  return simplices;
}

/** Four triangles for each cell. Their shared vertex is written into the spare end of `points`. */
function crossTriangles(directions: readonly Direction[], points: Float64Array): Int32Array {
  const corners = latticeVertices(directions, 0, 0);
  const up = directions[1].stride;
  const ring = [0, 1, up + 1, up, 0];
  const triangles = new Int32Array(12 * corners.length);
  corners.forEach((corner, cell) => {
    const centre = points.length / 2 - corners.length + cell;
    for (let axis = 0; axis < 2; axis++) {
      points[2 * centre + axis] = (points[2 * corner + axis] + points[2 * (corner + up + 1) + axis]) / 2;
    }
    for (let k = 0; k < 4; k++)
      triangles.set([corner + ring[k], corner + ring[k + 1], centre], 12 * cell + 3 * k);
  });
  return triangles;
}

function periodicLink(directions: readonly Direction[], axis: number): Map<number, number> {
  const across = directions[axis].count * directions[axis].stride;
  const near = latticeVertices(directions.toSpliced(axis, 1), 0, 1);
  return new Map(Array.from(near, (vertex) => [vertex + across, vertex]));
}
