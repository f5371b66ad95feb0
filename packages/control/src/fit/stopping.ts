import type { FitOptions } from "./options.js";
import type { Point, Unknown } from "./unknowns.js";

/** When no step helps, a gain or a step below this is put down to the error of the runs. */
export const NOISE = { gain: 1e-3, step: 1e-3 };

export type Tolerances = FitOptions["stop"];

/** A point of a search. The gradient is by the coordinates, and 0 where a bound holds it back. */
export interface Visit {
  readonly point: Point;
  readonly cost: number;
  readonly gradient: readonly number[];
}

export interface Search {
  readonly point: Point;
  readonly cost: number;
  readonly history: readonly number[];
  readonly stop:
    keyof Tolerances | "converged" | "accuracy of the runs" | "iterations" | "stalled" | "no search";
  /** One of the user's tolerances has ended it, although the minimum is still some way off. */
  readonly early?: boolean;
  /** The columns of the residuals' Jacobian at `point`, if the search has found them. */
  readonly slopes?: readonly (readonly number[])[];
  /** By the coordinates. */
  readonly gradient?: readonly number[];
}

/** What a full Newton step would still do: it lowers the cost by `gain`. */
export interface Outlook {
  readonly step: ArrayLike<number>;
  readonly gain: number;
}

export function isWithin(
  limits: typeof NOISE,
  { step, gain }: Outlook,
  unknowns: readonly Unknown[],
  { point, cost }: Pick<Visit, "point" | "cost">,
): boolean {
  return (
    gain <= limits.gain * Math.abs(cost) ||
    unknowns.every((unknown, i) => Math.abs(step[i]) <= limits.step * unknown.sizeAt(point[i]))
  );
}

/** The first tolerance that is met. */
export function ruleMet(
  tolerances: Tolerances,
  unknowns: readonly Unknown[],
  now: Visit,
  before?: Visit,
): keyof Tolerances | undefined {
  const sizes = {
    cost: Math.abs(now.cost),
    gradient: Math.hypot(...unknowns.map((unknown, i) => now.gradient[i] / unknown.slopeAt(now.point[i]))),
    change: before ? Math.abs(now.cost - before.cost) / Math.abs(now.cost) : Infinity,
    step: before
      ? Math.max(
          ...unknowns.map(
            (unknown, i) => Math.abs(now.point[i] - before.point[i]) / unknown.sizeAt(now.point[i]),
          ),
        )
      : Infinity,
  };
  return (["cost", "gradient", "change", "step"] as const).find(
    (rule) => sizes[rule] <= (tolerances[rule] ?? -1),
  );
}
