import type { Point, Unknown } from "./unknowns.js";

/** It gives nothing where the run fails. */
export type VectorFunction = (point: Point) => Promise<readonly number[] | undefined>;

/** Shares of an unknown's size, for one that acts in jumps: the place of an edge on a mesh, or of a switch among fixed steps. */
const WIDER_DIFFERENCES = [1e-2, 1e-1];

/** It is one-sided beside a bound, or where a run fails on the other side. */
async function centralDifference(
  valuesAt: (at: number) => ReturnType<VectorFunction>,
  unknown: Unknown,
  here: { readonly at: number; readonly values: readonly number[] },
  share: number,
): Promise<number[] | undefined> {
  const reach = share * unknown.sizeAt(here.at);
  const sides = [];
  for (const at of [Math.max(unknown.lower, here.at - reach), Math.min(unknown.upper, here.at + reach)]) {
    const values = at === here.at ? undefined : await valuesAt(at);
    sides.push(values ? { at, values } : here);
  }
  const [low, high] = sides;
  if (low.at === high.at) return undefined;
  return here.values.map((_, row) => (high.values[row] - low.values[row]) / (high.at - low.at));
}

/** The columns of the Jacobian, by central differences. */
export async function slopesAt(
  valuesOf: VectorFunction,
  unknowns: readonly Unknown[],
  point: Point,
  values: readonly number[],
): Promise<number[][] | undefined> {
  const columns: number[][] = [];
  for (const [index, unknown] of unknowns.entries()) {
    const over = (share: number): Promise<number[] | undefined> =>
      centralDifference(
        (at) => valuesOf(point.with(index, at)),
        unknown,
        { at: point[index], values },
        share,
      );
    let column = await over(unknown.difference);
    if (!column) return undefined;
    for (const share of WIDER_DIFFERENCES)
      if (column.every((slope) => slope === 0)) column = (await over(share)) ?? column;
    columns.push(column);
  }
  return columns;
}
