import type { Point, Unknown } from "./unknowns.js";

/** It gives nothing where the run fails. */
export type VectorFunction = (point: Point) => Promise<readonly number[] | undefined>;

/** The columns of the Jacobian, by central differences. They are one-sided beside a bound, or where a run fails on the other side. */
export async function slopesAt(
  valuesOf: VectorFunction,
  unknowns: readonly Unknown[],
  point: Point,
  here: readonly number[],
): Promise<number[][] | undefined> {
  const columns: number[][] = [];
  for (const [index, unknown] of unknowns.entries()) {
    const reach = unknown.difference * unknown.sizeAt(point[index]);
    const sides = [];
    for (const at of [
      Math.max(unknown.lower, point[index] - reach),
      Math.min(unknown.upper, point[index] + reach),
    ]) {
      const values = at === point[index] ? undefined : await valuesOf(point.with(index, at));
      sides.push(values ? { at, values } : { at: point[index], values: here });
    }
    const [low, high] = sides;
    if (low.at === high.at) return undefined;
    columns.push(here.map((_, row) => (high.values[row] - low.values[row]) / (high.at - low.at)));
  }
  return columns;
}
