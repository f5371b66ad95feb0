import type { Domain, Point } from "../domain.js";
import { checkCellCount } from "../limits.js";
import { meshDomain } from "../mesh-domain.js";
import { dot, onSphere } from "../point.js";
import { simplexMesh } from "../simplex-mesh.js";
import { SimplexSet } from "../topology/simplex-set.js";
import type { RoundOptions } from "./rings.js";

/** The mean edge of this construction, over the distance between its shells. */
const EDGE_PER_SHELL = 1.29;
const GOLDEN = (1 + Math.sqrt(5)) / 2;
const AXIS_ORDERS = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
];

function icosahedron(): { corners: Point[]; faces: number[][] } {
  const corners = [1, -1].flatMap((a) =>
    [GOLDEN, -GOLDEN].flatMap((b): Point[] => [
      [0, a, b],
      [a, b, 0],
      [b, 0, a],
    ]),
  );
  const laterNeighbours = (a: number): number[] =>
    corners.flatMap((corner, b) => (b > a && dot(corner, corners[a]) > 0 ? [b] : []));
  const faces = corners.flatMap((_, a) =>
    laterNeighbours(a).flatMap((b) =>
      laterNeighbours(b)
        .filter((c) => laterNeighbours(a).includes(c))
        .map((c) => [a, b, c]),
    ),
  );
  return { corners, faces };
}

/**
 * Cuts an icosahedron into twenty tetrahedra about its centre, divides each evenly (Freudenthal, 1942),
 * and rounds each shell of vertices into a sphere.
 */
export function ballDomain({ radius, spacing, centre: given = [] }: RoundOptions): Domain {
  const centre: Point = [given[0] ?? 0, given[1] ?? 0, given[2] ?? 0];
  const shells = Math.max(1, Math.round((EDGE_PER_SHELL * radius) / spacing));
  checkCellCount(20 * shells ** 3, "Use a larger spacing.");
  const { corners, faces } = icosahedron();
  const points: number[] = [];
  const known = new SimplexSet(3, 4 * shells ** 3);

  /** The vertex at the lattice point i ≥ j ≥ k of a face's tetrahedron. It lies on shell i. */
  function vertex(face: readonly number[], [i, j, k]: readonly number[]): number {
    const weights = [i - j, j - k, k];
    const number = known.add(
      weights.map((weight, c) => (weight === 0 ? 0 : weight * corners.length + face[c])),
    );
    if (3 * number === points.length) {
      const along = (axis: number): number =>
        weights.reduce((sum, weight, c) => sum + weight * corners[face[c]][axis], 0);
      const offset =
        i === 0 ? [0, 0, 0] : onSphere([0, 0, 0], (radius * i) / shells, [along(0), along(1), along(2)]);
      points.push(...centre.map((coordinate, axis) => coordinate + offset[axis]));
    }
    return number;
  }

  const cells = new Int32Array(80 * shells ** 3);
  let filled = 0;
  for (const path of latticePaths(shells)) {
    for (const face of faces) for (const point of path) cells[filled++] = vertex(face, point);
  }
  const mesh = simplexMesh({ dimension: 3, spaceDimension: 3, points: Float64Array.from(points), cells });
  return meshDomain(mesh, { name: "ball", snap: (point) => onSphere(centre, radius, point) });
}

/** The tetrahedra that fill size ≥ i ≥ j ≥ k ≥ 0: paths of one step along each axis that stay inside. */
function* latticePaths(size: number): Generator<number[][]> {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      for (let k = 0; k <= j; k++) {
        for (const order of AXIS_ORDERS) {
          const path = [[i, j, k]];
          order.forEach((axis, step) => path.push(path[step].with(axis, path[step][axis] + 1)));
          if (path.every(([a, b, c]) => a >= b && b >= c)) yield path;
        }
      }
    }
  }
}
