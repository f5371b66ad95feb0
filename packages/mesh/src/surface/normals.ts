import type { Point } from "../domain.js";
import { cross, dot, minus } from "../point.js";
import type { PointIndex } from "./point-index.js";
import { along, lengthOf, tangentsOf, times, triple, unit } from "./vectors.js";

const PLANE_NEIGHBOURS = 12;
const FIT_NEIGHBOURS = 22;
/** Keeps the fit solvable where the neighbours lie on a few lines. */
const RIDGE = 1e-7;

/** The direction in which some offsets spread least. */
function planeNormal(offsets: readonly Point[]): Point {
  const mean = offsets.reduce((sum, offset) => along(sum, 1 / offsets.length, offset), [0, 0, 0]);
  const centred = offsets.map((offset) => minus(offset, mean));
  const [a, b, c] = [0, 1, 2].map((axis) =>
    centred.reduce((sum, offset) => along(sum, offset[axis], offset), [0, 0, 0]),
  );
  // Powers of the adjugate of the covariance are inverse iteration, and need no division.
  const adjugate = [cross(b, c), cross(c, a), cross(a, b)];
  let normal = adjugate.reduce((longest, row) => (lengthOf(row) > lengthOf(longest) ? row : longest));
  for (let step = 0; step < 8; step++)
    normal = unit([dot(adjugate[0], normal), dot(adjugate[1], normal), dot(adjugate[2], normal)]);
  return normal;
}

/** Solves a symmetric positive definite system whose last column is the right-hand side. */
function solve(rows: number[][]): number[] {
  const size = rows.length;
  for (let pivot = 0; pivot < size; pivot++) {
    for (let row = 0; row < size; row++) {
      const factor = row === pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
      for (let column = pivot; column <= size; column++) rows[row][column] -= factor * rows[pivot][column];
    }
  }
  return rows.map((row, index) => row[size] / row[index]);
}

/** Tilts a normal to that of a cubic height function, fitted by weighted least squares. */
function fittedNormal(offsets: readonly Point[], normal: Point): Point {
  const [first, second] = tangentsOf(normal);
  const rows = Array.from({ length: 10 }, (_, row) =>
    Array.from({ length: 11 }, (__, column) => (row === column ? RIDGE : 0)),
  );
  for (const offset of offsets) {
    const [s, t] = [dot(offset, first), dot(offset, second)];
    const terms = [
      s,
      t,
      1,
      s * s,
      s * t,
      t * t,
      s * s * s,
      s * s * t,
      s * t * t,
      t * t * t,
      dot(offset, normal),
    ];
    const weight = Math.exp(-3 * dot(offset, offset));
    for (let row = 0; row < 10; row++)
      for (let column = 0; column < 11; column++) rows[row][column] += weight * terms[row] * terms[column];
  }
  const [slopeS, slopeT] = solve(rows);
  return unit(along(along(normal, -slopeS, first), -slopeT, second));
}

/** Unit normals of either sign, from each point's neighbours. They are NaN where those lie on a line. */
export function estimateNormals(index: PointIndex): Float64Array {
  const { points } = index;
  const normals = new Float64Array(points.length);
  for (let point = 0; point < points.length / 3; point++) {
    const place = triple(points, point);
    const near = Array.from(index.nearest(place, FIT_NEIGHBOURS), (other) =>
      minus(triple(points, other), place),
    );
    const reach = lengthOf(near[near.length - 1]);
    const offsets = near.map((offset) => times(1 / reach, offset));
    normals.set(fittedNormal(offsets, planeNormal(offsets.slice(0, PLANE_NEIGHBOURS))), 3 * point);
  }
  return normals;
}
