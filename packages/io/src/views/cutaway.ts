import type { DisplayMesh } from "@morphogen/core";
import { boundsOf, type Lattice, pointCount, positions, type Simplices } from "../geometry.js";

/** Takes three point numbers and the cell that the triangle belongs to. */
export type FaceVisitor = (a: number, b: number, c: number, cell: number) => void;

/** The viewer looks from the side of large x, small y and large z. */
const TOWARDS_VIEWER = [1, -1, 1];

function visitLatticeFaces({ edges }: Lattice, visit: FaceVisitor): void {
  const counts = edges.map((axis) => axis.length - 1);
  const pointStrides = [1, counts[0] + 1, (counts[0] + 1) * (counts[1] + 1)];
  const side = (index: number, axis: number): boolean =>
    TOWARDS_VIEWER[axis] * (index + 0.5 - counts[axis] / 2) > 0;
  const isSolid = (i: number, j: number, k: number): boolean =>
    i < counts[0] && j >= 0 && k < counts[2] && !(side(i, 0) && side(j, 1) && side(k, 2));
  const visitQuad = (corner: number, across: number, along: number, cell: number): void => {
    visit(corner, corner + across, corner + across + along, cell);
    visit(corner, corner + across + along, corner + along, cell);
  };
  const [di, dj, dk] = pointStrides;
  for (let k = 0, cell = 0; k < counts[2]; k++) {
    for (let j = 0; j < counts[1]; j++) {
      for (let i = 0; i < counts[0]; i++, cell++) {
        if (!isSolid(i, j, k)) continue;
        const corner = i * di + j * dj + k * dk;
        if (!isSolid(i + 1, j, k)) visitQuad(corner + di, dj, dk, cell);
        if (!isSolid(i, j - 1, k)) visitQuad(corner, di, dk, cell);
        if (!isSolid(i, j, k + 1)) visitQuad(corner + dk, di, dj, cell);
      }
    }
  }
}

/** The cells that are left, listed by each of their points: those of point p start at `starts[p]`. */
function cellsAtPoints(mesh: Simplices, kept: readonly number[]): { starts: Int32Array; cells: Int32Array } {
  const starts = new Int32Array(pointCount(mesh) + 1);
  for (const cell of kept) for (let at = 4 * cell; at < 4 * cell + 4; at++) starts[mesh.cells[at]]++;
  for (let point = 1; point < starts.length; point++) starts[point] += starts[point - 1];
  const cells = new Int32Array(4 * kept.length);
  for (const cell of kept)
    for (let at = 4 * cell; at < 4 * cell + 4; at++) cells[--starts[mesh.cells[at]]] = cell;
  return { starts, cells };
}

function visitTetrahedronFaces(mesh: Simplices, visit: FaceVisitor): void {
  const middle = boundsOf(mesh.points, 3).map(({ low, high }) => (low + high) / 2);
  const centres = positions(mesh, "cells", 3);
  const kept: number[] = [];
  for (let cell = 0; 3 * cell < centres.length; cell++) {
    if (TOWARDS_VIEWER.some((sign, axis) => sign * (centres[3 * cell + axis] - middle[axis]) <= 0))
      kept.push(cell);
  }
  const around = cellsAtPoints(mesh, kept);
  const { cells } = mesh;
  const holds = (cell: number, point: number): boolean =>
    cells[4 * cell] === point ||
    cells[4 * cell + 1] === point ||
    cells[4 * cell + 2] === point ||
    cells[4 * cell + 3] === point;
  for (const cell of kept) {
    for (let face = 0; face < 4; face++) {
      const a = cells[4 * cell + face];
      const b = cells[4 * cell + ((face + 1) % 4)];
      const c = cells[4 * cell + ((face + 2) % 4)];
      let hidden = false;
      for (let at = around.starts[a]; at < around.starts[a + 1] && !hidden; at++) {
        const other = around.cells[at];
        hidden = other !== cell && holds(other, b) && holds(other, c);
      }
      if (!hidden) visit(a, b, c, cell);
    }
  }
}

/** Visits the outside of a solid from which the eighth nearest to the viewer is cut, to show the inside. */
export function visitCutaway(mesh: DisplayMesh, visit: FaceVisitor): void {
  if (mesh.kind === "lattice") visitLatticeFaces(mesh, visit);
  else visitTetrahedronFaces(mesh, visit);
}
