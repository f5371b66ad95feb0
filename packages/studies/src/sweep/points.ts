import { InputError } from "@morphogen/core";
import type { Axis, SweepOptions, Value } from "./options.js";

const MOST_RUNS = 100_000;

/** The value at a share of the way along an axis. */
function valueAt(axis: Axis, share: number): Value {
  if (Array.isArray(axis)) return axis[Math.min(axis.length - 1, Math.floor(share * axis.length))];
  const { from, to, scale } = axis;
  const value = scale === "log" ? from * (to / from) ** share : from + (to - from) * share;
  // 0.1 + 0.2 should read 0.3.
  return share === 1 ? to : Number(value.toPrecision(14));
}

export function valuesOf(axis: Axis): Value[] {
  if (Array.isArray(axis)) return axis;
  const { count = 1 } = axis;
  return Array.from({ length: count }, (_, index) => valueAt(axis, index / Math.max(1, count - 1)));
}

export function checkAxes({ over, samples }: SweepOptions): void {
  const axes = Object.entries(over);
  if (axes.length === 0)
    throw new InputError("Name at least one parameter to sweep over.", { path: ["study", "over"] });
  for (const [name, axis] of axes) {
    if (Array.isArray(axis)) continue;
    const path = ["study", "over", name];
    if ((axis.count === undefined) === (samples === undefined)) {
      throw new InputError(
        samples
          ? 'With "samples", a range has no "count".'
          : 'A range needs a "count", unless the study has "samples".',
        { path },
      );
    }
    if (axis.scale === "log" && !(axis.from * axis.to > 0))
      throw new InputError("A logarithmic range cannot reach 0.", { path });
  }
  const runs =
    samples ??
    axes.reduce((product, [, axis]) => product * (Array.isArray(axis) ? axis.length : (axis.count ?? 1)), 1);
  if (runs > MOST_RUNS)
    throw new InputError(`This is ${runs} runs, and a sweep has ${MOST_RUNS} at most.`, {
      path: ["study", "over"],
    });
}

/** One point in each of `count` equal strata, in random order (McKay, Beckman and Conover, 1979). */
function stratified(count: number, draw: () => number): number[] {
  const shares = Array.from({ length: count }, (_, stratum) => ({
    share: (stratum + draw()) / count,
    order: draw(),
  }));
  return shares.sort((a, b) => a.order - b.order).map(({ share }) => share);
}

/** The values of each run, in the order of `over`. On a grid the last one varies fastest. */
export function pointsOf({ over, samples, sampling }: SweepOptions, draw: () => number): Value[][] {
  const axes = Object.values(over);
  if (samples === undefined)
    return axes.reduce<Value[][]>(
      (points, axis) => points.flatMap((point) => valuesOf(axis).map((value) => [...point, value])),
      [[]],
    );
  const shares = axes.map(() =>
    sampling === "latin" ? stratified(samples, draw) : Array.from({ length: samples }, draw),
  );
  return Array.from({ length: samples }, (_, run) =>
    axes.map((axis, index) => valueAt(axis, shares[index][run])),
  );
}
