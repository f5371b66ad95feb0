import { dotProduct, NormalEquations } from "./normal-equations.js";
import type { Unknown } from "./unknowns.js";

/** Central differences over this share of a value: long enough that the steps of an adaptive run are only a little noise. */
const DIFFERENCE = 1e-4;
const FIRST_DAMPING = 1e-2;
const DAMPING_RANGE = { least: 1e-14, most: 1e10 };
/** A full Gauss–Newton step would lower the cost by less than this share, or move no unknown by more. */
const CONVERGED = { gain: 1e-12, step: 1e-9 };
/** When no step helps, a gain or a step below this is put down to the error of the runs. */
const NOISE = { gain: 1e-3, step: 1e-3 };

export type Residuals = (point: readonly number[]) => Promise<readonly number[] | undefined>;

export interface Search {
  readonly point: readonly number[];
  readonly cost: number;
  /** The columns of the Jacobian at `point`, where they could be found. */
  readonly slopes?: readonly (readonly number[])[];
  readonly history: readonly number[];
  readonly stop: "converged" | "accuracy of the runs" | "iterations" | "stalled";
}

/** One-sided beside a bound, or where a run fails on the other side. */
async function slopesAt(
  residuals: Residuals,
  unknowns: readonly Unknown[],
  point: readonly number[],
  here: readonly number[],
): Promise<number[][] | undefined> {
  const columns: number[][] = [];
  for (const [index, unknown] of unknowns.entries()) {
    const reach = DIFFERENCE * unknown.sizeAt(point[index]);
    const sides = [];
    for (const at of [
      Math.max(unknown.lower, point[index] - reach),
      Math.min(unknown.upper, point[index] + reach),
    ]) {
      const values = at === point[index] ? undefined : await residuals(point.with(index, at));
      sides.push(values ? { at, values } : { at: point[index], values: here });
    }
    const [low, high] = sides;
    if (low.at === high.at) return undefined;
    columns.push(here.map((_, row) => (high.values[row] - low.values[row]) / (high.at - low.at)));
  }
  return columns;
}

/** Levenberg (1944) and Marquardt (1963), with unknowns held at a bound while the gradient presses them against it. */
export async function levenbergMarquardt(
  residuals: Residuals,
  unknowns: readonly Unknown[],
  start: readonly number[],
  iterations: number,
): Promise<Search | undefined> {
  let [point, damping] = [start, FIRST_DAMPING];
  const first = await residuals(point);
  if (!first) return undefined;
  let values = first;
  const history: number[] = [];

  for (;;) {
    const cost = dotProduct(values, values);
    history.push(cost);
    const slopes = await slopesAt(residuals, unknowns, point, values);
    const finish = (stop: Search["stop"]): Search => ({ point, cost, slopes, history, stop });
    if (!slopes) return finish("stalled");

    const here = values;
    const isHeld = ({ lower, upper }: Unknown, i: number): boolean =>
      dotProduct(slopes[i], here) > 0 ? point[i] <= lower : point[i] >= upper;
    const columns = slopes.map((column, i) => (isHeld(unknowns[i], i) ? column.map(() => 0) : column));
    const equations = new NormalEquations(columns);
    const full = equations.step(values, 1e-10);
    const gain = -dotProduct(
      full,
      columns.map((column) => dotProduct(column, here)),
    );
    const isWithin = (limits: typeof CONVERGED): boolean =>
      gain <= limits.gain * cost ||
      full.every((change, i) => Math.abs(change) <= limits.step * unknowns[i].sizeAt(point[i]));
    if (isWithin(CONVERGED)) return finish("converged");
    if (history.length > iterations) return finish("iterations");

    for (let growth = 2; ; damping *= growth *= 2) {
      if (damping > DAMPING_RANGE.most) return finish(isWithin(NOISE) ? "accuracy of the runs" : "stalled");
      const from = point;
      const trial = equations
        .step(values, damping)
        .map((change, i) => Math.min(unknowns[i].upper, Math.max(unknowns[i].lower, from[i] + change)));
      const found = await residuals(trial);
      if (!found || !(dotProduct(found, found) < cost)) continue;
      [point, values, damping] = [trial, found, Math.max(DAMPING_RANGE.least, damping / 5)];
      break;
    }
  }
}
