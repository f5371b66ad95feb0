import type { Sampling } from "@morphogen/assembly";
import { product } from "./line.js";
import type { Comb, Taps } from "./taps.js";

/** The points of a tensor grid, or some of them. */
export interface PointGrid {
  readonly counts: readonly number[];
  readonly chosen?: Int32Array;
}

/** `width` numbers for each point along one axis. */
interface Factor {
  readonly width: number;
  readonly values: Float64Array;
}

const UNIT: Factor = { width: 1, values: Float64Array.of(1) };
const ORIGIN: Factor = { width: 1, values: Float64Array.of(0) };

export function countOf({ counts, chosen }: PointGrid): number {
  return chosen?.length ?? product(counts);
}

/** Fills `out` with the products, or else the sums, of one number from each axis, point by point. */
function combineAxes<Out extends Int32Array | Float64Array>(
  grid: PointGrid,
  factors: readonly Factor[],
  multiply: boolean,
  out: Out,
): Out {
  const neutral = multiply ? UNIT : ORIGIN;
  const [x, y = neutral, z = neutral] = factors;
  const [countX, countY = 1] = grid.counts;
  for (let element = 0, at = 0; at < out.length; element++) {
    const point = grid.chosen ? grid.chosen[element] : element;
    const row = Math.floor(point / countX);
    const layer = Math.floor(row / countY);
    const firstX = (point - row * countX) * x.width;
    const firstY = (row - layer * countY) * y.width;
    for (let k = layer * z.width; k < (layer + 1) * z.width; k++) {
      for (let j = firstY; j < firstY + y.width; j++) {
        const outer = multiply ? z.values[k] * y.values[j] : z.values[k] + y.values[j];
        for (let i = firstX; i < firstX + x.width; i++)
          out[at++] = multiply ? outer * x.values[i] : outer + x.values[i];
      }
    }
  }
  return out;
}

/** At each point, the product of a function of its place along each axis. */
export function productOverAxes(
  grid: PointGrid,
  factor: (axis: number, place: number) => number,
): Float64Array {
  const factors = grid.counts.map((count, axis) => ({
    width: 1,
    values: new Float64Array(count).map((_, place) => factor(axis, place)),
  }));
  const out = new Float64Array(countOf(grid));
  return grid.chosen ? combineAxes(grid, factors, true, out) : fillByRows(factors, out);
}

/** The product over a whole grid. Most rows are copies of the one before. */
function fillByRows([x = UNIT, y = UNIT, z = UNIT]: readonly Factor[], out: Float64Array): Float64Array {
  let [row, rowFactor, at] = [x.values, 1, 0];
  for (const ofZ of z.values) {
    for (const ofY of y.values) {
      if (ofZ * ofY !== rowFactor) {
        const factor = (rowFactor = ofZ * ofY);
        row = x.values.map((value) => factor * value);
      }
      out.set(row, at);
      at += row.length;
    }
  }
  return out;
}

function tabulate(comb: Comb, count: number, stride: number): { offsets: Factor; weights: Factor } {
  const width = comb(0).nodes.length;
  const [offsets, weights] = [new Float64Array(count * width), new Float64Array(count * width)];
  for (let point = 0; point < count; point++) {
    const taps: Taps = comb(point);
    for (let i = 0; i < width; i++) offsets[point * width + i] = taps.nodes[i] * stride;
    weights.set(taps.weights, point * width);
  }
  return { offsets: { width, values: offsets }, weights: { width, values: weights } };
}

/** Reads an array of the given shape with one comb along each axis. */
export function tensorSampling(
  grid: PointGrid,
  shape: readonly number[],
  combs: readonly Comb[],
): Exclude<Sampling, { kind: "identity" }> {
  const tables = combs.map((comb, axis) => tabulate(comb, grid.counts[axis], product(shape.slice(0, axis))));
  const factors = tables.map(({ weights }) => weights);
  const width = product(factors.map((factor) => factor.width));
  const length = countOf(grid) * width;
  const indices = combineAxes(
    grid,
    tables.map(({ offsets }) => offsets),
    false,
    new Int32Array(length),
  );
  const uniform = factors.every((factor) =>
    factor.values.every((value, at) => value === factor.values[at % factor.width]),
  );
  return uniform
    ? { kind: "table", width, indices, table: combineAxes(grid, factors, true, new Float64Array(width)) }
    : { kind: "rows", width, indices, weights: combineAxes(grid, factors, true, new Float64Array(length)) };
}
