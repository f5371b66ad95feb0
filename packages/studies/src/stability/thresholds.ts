import { brief, SolveError, type Logger } from "@morphogen/core";
import type { Dispersion } from "./dispersion.js";
import type { UniformModel, UniformState } from "./uniform-state.js";

const SAMPLES = 100;
const HALVINGS = 34;
/** At a true threshold the critical rate passes through zero. Otherwise the search has jumped to another state. */
const CRITICAL = 1e7;

export type Threshold = {
  readonly parameter: string;
  readonly value: number;
} & (
  | { readonly kind: "hopf"; readonly frequency: number }
  | { readonly kind: "turing"; readonly k2: number }
  /** A real rate changes sign at k = 0, as at a transcritical point. */
  | { readonly kind: "uniform" }
);

export interface Scan {
  readonly parameter: string;
  readonly from: number;
  readonly to: number;
}

interface Criterion {
  /** Changes where a threshold is crossed. */
  count(dispersion: Dispersion): number;
  /** Given the side on which the count is larger. */
  describe(dispersion: Dispersion, place: { parameter: string; value: number }): Threshold | undefined;
}

const CRITERIA: readonly Criterion[] = [
  {
    count: ({ uniform, neutral }) => uniform.filter(({ real }) => real > neutral).length,
    describe({ uniform, neutral }, place) {
      const critical = uniform.findLast(({ real }) => real > neutral);
      if (!critical || critical.real > CRITICAL * neutral) return undefined;
      return critical.imaginary === 0
        ? { kind: "uniform", ...place }
        : { kind: "hopf", ...place, frequency: Math.abs(critical.imaginary) };
    },
  },
  {
    count: (dispersion) => Number(dispersion.peaks().some(({ rate }) => rate > dispersion.neutral)),
    describe(dispersion, place) {
      const critical = dispersion
        .peaks()
        .find(({ rate }) => rate > dispersion.neutral && rate <= CRITICAL * dispersion.neutral);
      return critical && { kind: "turing", ...place, k2: critical.k2 };
    },
  },
];

interface Point {
  readonly value: number;
  readonly state: UniformState;
}

async function pointAt(
  model: UniformModel,
  parameter: string,
  value: number,
  near: UniformState,
): Promise<Point | undefined> {
  try {
    return { value, state: await model.solve({ [parameter]: value }, near) };
  } catch (error) {
    if (SolveError.is(error)) return undefined;
    throw error;
  }
}

/** Follows the uniform state outwards from the model's own value of the parameter, so that it stays on its branch. */
async function followBranch(
  model: UniformModel,
  { parameter, from, to }: Scan,
  start: Point,
  logger: Logger,
): Promise<Point[]> {
  const values = Array.from({ length: SAMPLES + 1 }, (_, i) => from + ((to - from) * i) / SAMPLES);
  const points: Point[] = [];
  for (const side of [
    values.filter((value) => value < start.value).reverse(),
    values.filter((value) => value >= start.value),
  ]) {
    let near = start.state;
    for (const value of side) {
      const point = await pointAt(model, parameter, value, near);
      if (!point) {
        logger.warn(`The uniform state was lost at ${parameter} = ${brief(value)}, so the scan stops there.`);
        break;
      }
      points.push(point);
      near = point.state;
    }
  }
  return points.sort((a, b) => a.value - b.value);
}

/** Where the uniform state changes its stability as one parameter runs over a range. */
export async function findThresholds(
  model: UniformModel,
  scan: Scan,
  start: Point,
  logger: Logger,
): Promise<Threshold[]> {
  const { parameter } = scan;
  const points = await followBranch(model, scan, start, logger);
  const thresholds: Threshold[] = [];
  for (const criterion of CRITERIA) {
    const countAt = (point: Point): number => criterion.count(point.state.dispersion);
    const counts = points.map(countAt);
    for (let i = 1; i < points.length; i++) {
      if (counts[i] === counts[i - 1]) continue;
      let [stable, unstable] =
        counts[i] > counts[i - 1] ? [points[i - 1], points[i]] : [points[i], points[i - 1]];
      for (let halving = 0; halving < HALVINGS; halving++) {
        const middle = await pointAt(model, parameter, (stable.value + unstable.value) / 2, stable.state);
        if (!middle) break;
        if (countAt(middle) > Math.min(counts[i], counts[i - 1])) unstable = middle;
        else stable = middle;
      }
      const threshold = criterion.describe(unstable.state.dispersion, { parameter, value: unstable.value });
      if (threshold) thresholds.push(threshold);
      else if (criterion === CRITERIA[0])
        logger.warn(
          `The uniform state jumps to another branch near ${parameter} = ${brief(unstable.value)}.`,
        );
    }
  }
  return thresholds.sort((a, b) => a.value - b.value);
}
