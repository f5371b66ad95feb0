import type { Point } from "../domain.js";
import { cross, dot, minus } from "../point.js";
import { along, lengthOf, times, unit } from "./vectors.js";

/** Points of the unit sphere on a spiral, a golden angle apart. */
export function fibonacciPoints(count: number): Float64Array {
  const points = new Float64Array(3 * count);
  for (let point = 0; point < count; point++) {
    const z = 1 - (2 * point + 1) / count;
    const [radius, longitude] = [Math.sqrt(1 - z * z), point * Math.PI * (3 - Math.sqrt(5))];
    points.set([radius * Math.cos(longitude), radius * Math.sin(longitude), z], 3 * point);
  }
  return points;
}

const GOLDEN = (1 + Math.sqrt(5)) / 2;
const CORNERS = [1, -1].flatMap((a) =>
  [GOLDEN, -GOLDEN].flatMap((b): Point[] => [
    [0, a, b],
    [a, b, 0],
    [b, 0, a],
  ]),
);

function icosahedronFaces(): number[][] {
  const numbers = [...CORNERS.keys()];
  const joined = (a: number, b: number): boolean => a !== b && lengthOf(minus(CORNERS[a], CORNERS[b])) < 2.1;
  return numbers
    .flatMap((a) => numbers.flatMap((b) => numbers.map((c) => [a, b, c])))
    .filter(([a, b, c]) => a < b && a < c && joined(a, b) && joined(b, c) && joined(c, a))
    .filter(([a, b, c]) => dot(CORNERS[a], cross(CORNERS[b], CORNERS[c])) > 0);
}

/** An icosahedron with each edge in `parts` pieces, blown up to the unit sphere. All its angles are acute. */
export function geodesicSphere(parts: number): { points: Float64Array; cells: Int32Array } {
  const numbers = new Map<string, number>();
  const [points, cells]: number[][] = [[], []];
  for (const face of icosahedronFaces()) {
    const vertex = (i: number, j: number): number => {
      const shares = [parts - i - j, i, j];
      const key = face
        .flatMap((corner, at) => (shares[at] > 0 ? [`${corner}:${shares[at]}`] : []))
        .sort()
        .join();
      const known = numbers.get(key);
      if (known !== undefined) return known;
      const [a, b, c] = face.map((corner) => CORNERS[corner]);
      points.push(...unit(along(along(times(shares[0], a), i, b), j, c)));
      return numbers.set(key, numbers.size).size - 1;
    };
    const rows = Array.from({ length: parts + 1 }, (_, i) =>
      Array.from({ length: parts + 1 - i }, (__, j) => vertex(i, j)),
    );
    for (let i = 0; i < parts; i++) {
      for (let j = 0; i + j < parts; j++) {
        cells.push(rows[i][j], rows[i + 1][j], rows[i][j + 1]);
        if (i + j < parts - 1) cells.push(rows[i + 1][j], rows[i + 1][j + 1], rows[i][j + 1]);
      }
    }
  }
  return { points: Float64Array.from(points), cells: Int32Array.from(cells) };
}
