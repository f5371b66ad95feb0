import { product } from "../geometry.js";
import type { Raster } from "./raster.js";

/** Each new entry is the mean of the old ones that it covers, in whole or in part. */
function averagedAlong({ shape, values }: Raster, axis: number, size: number): Raster {
  const [inner, old] = [product(shape.slice(0, axis)), shape[axis]];
  const width = old / size;
  const means = new Float64Array((values.length / old) * size).map((_, index) => {
    const entry = Math.floor(index / inner) % size;
    const first = (index % inner) + Math.floor(index / inner / size) * inner * old;
    const [from, to] = [entry * width, Math.min(old, (entry + 1) * width)];
    let sum = 0;
    for (let at = Math.floor(from); at < to; at++)
      sum += (Math.min(to, at + 1) - Math.max(from, at)) * values[first + at * inner];
    return sum / width;
  });
  return { shape: shape.with(axis, size), values: means };
}

/** At most two entries for each point of an axis, so that interpolating between them uses every pixel. */
export function coarsened(raster: Raster, resolution: readonly number[]): Raster {
  return resolution.reduce(
    (result, points, axis) =>
      result.shape[axis] > 2 * points ? averagedAlong(result, axis, 2 * points) : result,
    raster,
  );
}
