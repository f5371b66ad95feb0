import type { Point, PointCloud } from "../domain.js";
import { MeshError } from "../errors.js";
import { dot } from "../point.js";
import { EVEN_STEPS, type Shape } from "./shapes.js";
import { along, formatPoint, lengthOf, tangentsOf, times, unit } from "./vectors.js";

/** The surface where a function is zero. */
export interface LevelSet {
  value(point: Point): number;
  gradient(point: Point): Point;
}

const SURVEY_CELLS = 64;
const NEWTON_STEPS = 30;

/** Newton's method along the gradient. Gives nothing if it strays beyond `reach`, or does not settle. */
function project(set: LevelSet, start: Point, reach: number): Point | undefined {
  let [point, travelled] = [start, 0];
  for (let step = 0; step < NEWTON_STEPS && travelled < reach; step++) {
    const gradient = set.gradient(point);
    const factor = -set.value(point) / dot(gradient, gradient);
    const length = Math.abs(factor) * lengthOf(gradient);
    point = along(point, factor, gradient);
    travelled += length;
    if (length < 1e-9 * reach) return point;
  }
  return undefined;
}

/** Where the surface cuts the edges of a grid over the box, with the area that each cut stands for. */
function survey(set: LevelSet, lower: Point, steps: Point): { point: Point; area: number }[] {
  const side = SURVEY_CELLS + 1;
  const indicesOf = (node: number): Point => [
    node % side,
    Math.floor(node / side) % side,
    Math.floor(node / side ** 2),
  ];
  const placeOf = ([i, j, k]: Point): Point => [
    lower[0] + i * steps[0],
    lower[1] + j * steps[1],
    lower[2] + k * steps[2],
  ];
  const values = new Float64Array(side ** 3).map((_, node) => set.value(placeOf(indicesOf(node))));
  const cuts: { point: Point; area: number }[] = [];
  values.forEach((value, node) => {
    for (let axis = 0, stride = 1; axis < 3; axis++, stride *= side) {
      const next = values[node + stride];
      if (!((value < 0 && next >= 0) || (value >= 0 && next < 0))) continue;
      const indices = indicesOf(node);
      if (indices[axis] === SURVEY_CELLS) continue;
      const edge = times(steps[axis], [Number(axis === 0), Number(axis === 1), Number(axis === 2)]);
      const guess = along(placeOf(indices), value / (value - next), edge);
      if (indices.some((index, other) => other !== axis && index % SURVEY_CELLS === 0))
        throw new MeshError(
          `The surface leaves its bounds near ${formatPoint(guess)}. It must be closed: widen "bounds".`,
        );
      const point = project(set, guess, 2 * lengthOf(steps));
      if (!point) continue;
      const normal = unit(set.gradient(point));
      const cutsPerVolume = steps.reduce((sum, step, other) => sum + step * Math.abs(normal[other]), 0);
      cuts.push({ point, area: (steps[0] * steps[1] * steps[2]) / cutsPerVolume });
    }
  });
  return cuts;
}

export function implicitShape(set: LevelSet, lower: Point, upper: Point): Shape {
  const steps = times(1 / SURVEY_CELLS, along(upper, -1, lower));
  const cuts = survey(set, lower, steps);
  if (cuts.length === 0)
    throw new MeshError(
      'The formula does not change sign within "bounds", so there is no surface. Fit the bounds to it.',
    );
  const outward = set.value(lower) < 0 ? -1 : 1;

  function sample(count: number): PointCloud {
    const [points, normals]: number[][] = [[], []];
    const copies = Math.ceil(count / cuts.length);
    const width = 1.5 * Math.max(...steps);
    let drawn = 0;
    for (const cut of cuts) {
      const [first, second] = tangentsOf(unit(set.gradient(cut.point)));
      for (let copy = 0; copy < copies; copy++, drawn++) {
        const [s, t] = EVEN_STEPS.map((step) => (copy === 0 ? 0 : width * (((drawn * step) % 1) - 0.5)));
        const point = project(set, along(along(cut.point, s, first), t, second), 2 * width);
        if (!point) continue;
        points.push(...point);
        normals.push(...times(outward, unit(set.gradient(point))));
      }
    }
    return { points: Float64Array.from(points), normals: Float64Array.from(normals) };
  }
  return { area: cuts.reduce((sum, { area }) => sum + area, 0), sample };
}
