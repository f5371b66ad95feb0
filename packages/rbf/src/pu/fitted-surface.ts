import { DenseLu } from "@morphogen/linalg";
import { cross, dot, triple, unit, type Point, type PointCloud } from "@morphogen/mesh";
import type { Arena } from "@morphogen/wasm";

/** The powers of the two coordinates in a quartic. */
const POWERS = [0, 1, 2, 3, 4].flatMap((i) => [0, 1, 2, 3, 4].filter((j) => i + j <= 4).map((j) => [i, j]));
/** A patch is a graph over its mean plane if no normal has a smaller cosine with that plane's. */
const STEEPEST = 0.2;
const RIDGE = 1e-9;

const powersOf = (s: number): number[] => [1, s, s * s, s * s * s, s * s * s * s];

function meanOf(values: Float64Array): Point {
  const mean = [0, 0, 0];
  values.forEach((value, at) => (mean[at % 3] += (3 * value) / values.length));
  return triple(mean, 0);
}

/** Moves a point on to a smooth surface, and gives the normal there. */
export type Projection = (point: Point) => { point: Point; normal: Point };

/**
 * The quartic height function nearest to the points of a patch, if they form a graph. A flat kernel would take a
 * zigzag of values on rough points for a change along the normal, and would not diffuse it.
 */
export function fitSurface(arena: Arena, { points, normals }: PointCloud): Projection | undefined {
  const all = Array.from({ length: points.length / 3 }, (_, node) => triple(points, node));
  const [middle, up] = [meanOf(points), unit(meanOf(normals))];
  if (!all.every((_, node) => dot(triple(normals, node), up) > STEEPEST)) return undefined;
  const first = unit(cross(up, Math.abs(up[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]));
  const second = cross(up, first);
  const offsetOf = (point: Point): number[] => point.map((x, axis) => x - middle[axis]);
  const reach = Math.max(...all.map((point) => Math.hypot(...offsetOf(point))));
  const local = (point: Point): number[] =>
    [first, second, up].map((axis) => dot(offsetOf(point), axis) / reach);

  const size = POWERS.length;
  const [gram, moments] = [arena.vector(size * size), arena.vector(size)];
  const [products, sums] = [gram.values, moments.values];
  for (const [s, t, height] of all.map(local)) {
    const [ofS, ofT] = [powersOf(s), powersOf(t)];
    const terms = POWERS.map(([i, j]) => ofS[i] * ofT[j]);
    for (let row = 0; row < size; row++) {
      sums[row] += terms[row] * height;
      for (let column = 0; column < size; column++)
        products[row * size + column] += terms[row] * terms[column];
    }
  }
  for (let row = 0; row < size; row++) products[row * (size + 1)] += RIDGE;
  new DenseLu(arena, size, gram).solve(moments);
  const coefficients = [...moments.values];

  return (point) => {
    const [s, t, height] = local(point);
    const [ofS, ofT] = [powersOf(s), powersOf(t)];
    let [lift, slopeS, slopeT] = [-height, 0, 0];
    POWERS.forEach(([i, j], term) => {
      lift += coefficients[term] * ofS[i] * ofT[j];
      if (i > 0) slopeS += coefficients[term] * i * ofS[i - 1] * ofT[j];
      if (j > 0) slopeT += coefficients[term] * j * ofS[i] * ofT[j - 1];
    });
    return {
      point: triple(
        point.map((x, axis) => x + reach * lift * up[axis]),
        0,
      ),
      normal: unit(
        triple(
          up.map((n, axis) => n - slopeS * first[axis] - slopeT * second[axis]),
          0,
        ),
      ),
    };
  };
}
