import { didYouMean, InputError, type StudyResult } from "@morphogen/core";
import { evenTimes as evenlySpaced } from "../costs/oscillation.js";
import type { Misfit } from "./misfit.js";
import type { FitOptions } from "./options.js";
import { valuesAt, type Point, type Unknown } from "./unknowns.js";

const DEFAULT_POINTS = 21;
const MOST_POINTS = 1e6;
const PATH = ["study", "scan"];

/** Where searches should start, best first, and what was seen on the way. */
export interface Survey extends Pick<StudyResult, "tables" | "plots" | "tilings"> {
  readonly starts: readonly Point[];
}

/** The coordinates along each unknown. One that a scan by names leaves out keeps the file's value. */
export function axesOf(unknowns: readonly Unknown[], scan: FitOptions["scan"] = DEFAULT_POINTS): number[][] {
  const names = unknowns.map(({ name }) => name);
  const stray = typeof scan === "object" && Object.keys(scan).find((name) => !names.includes(name));
  if (stray)
    throw new InputError(`"${stray}" is not an unknown.${didYouMean(stray, names)}`, {
      path: [...PATH, stray],
    });
  const counts = typeof scan === "number" ? names.map(() => scan) : Object.values(scan);
  if (counts.reduce((product, count) => product * count, 1) > MOST_POINTS)
    throw new InputError(`The scan has over ${MOST_POINTS} points. Use fewer for each unknown.`, {
      path: PATH,
    });
  return unknowns.map(({ name, start, lower, upper }) =>
    typeof scan === "number" || Object.hasOwn(scan, name)
      ? evenlySpaced(lower, upper, typeof scan === "number" ? scan : scan[name])
      : [start],
  );
}

/** Every combination; the last axis varies fastest. */
export function combinations(axes: readonly (readonly number[])[]): Point[] {
  return axes.reduce<Point[]>(
    (points, axis) => points.flatMap((point) => axis.map((at) => [...point, at])),
    [[]],
  );
}

/** Of a level stretch, only the first point counts. */
function isLocalMinimum(costs: readonly (number | null)[], index: number, shape: readonly number[]): boolean {
  const cost = costs[index];
  let stride = 1;
  return shape.toReversed().every((length) => {
    const entry = Math.floor(index / stride) % length;
    const [before, after] = [
      entry > 0 ? costs[index - stride] : null,
      entry < length - 1 ? costs[index + stride] : null,
    ];
    stride *= length;
    return cost !== null && cost < (before ?? Infinity) && cost <= (after ?? Infinity);
  });
}

function figuresOf(
  unknowns: readonly Unknown[],
  axes: readonly number[][],
  costs: readonly (number | null)[],
): Omit<Survey, "starts"> {
  const [x, y, z] = unknowns.flatMap((unknown, i) =>
    axes[i].length > 1 ? [{ label: unknown.name, values: axes[i].map((at) => unknown.valueAt(at)) }] : [],
  );
  const heading = { name: "scan", title: "The cost over the scan" };
  if (z || !x) return {};
  if (!y) {
    const curve = { label: "cost", x: x.values, y: costs.map((cost) => cost ?? NaN) };
    return { plots: [{ ...heading, x: { label: x.label }, y: { label: "" }, curves: [curve] }] };
  }
  const [across, up] = [x, y].map(({ label, values }) => ({ label, values: values.map(String) }));
  return { tilings: [{ ...heading, x: across, y: up, values: costs }] };
}

export async function scanCost(misfit: Misfit, scan: FitOptions["scan"]): Promise<Survey> {
  const { unknowns } = misfit;
  const axes = axesOf(unknowns, scan);
  const points = combinations(axes);
  const costs: (number | null)[] = [];
  for (const point of points) {
    misfit.done = costs.length / points.length;
    costs.push((await misfit.evaluate(point))?.cost ?? null);
  }
  const shape = axes.map(({ length }) => length);
  const minima = [...points.keys()].filter((index) => isLocalMinimum(costs, index, shape));
  const rows = points.map((point, index) => [...Object.values(valuesAt(unknowns, point)), costs[index]]);
  return {
    starts: minima.sort((a, b) => (costs[a] ?? 0) - (costs[b] ?? 0)).map((index) => points[index]),
    tables: [
      { name: "scan", title: "The scan", columns: [...unknowns.map(({ name }) => name), "cost"], rows },
    ],
    ...figuresOf(unknowns, axes, costs),
  };
}
