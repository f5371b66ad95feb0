import { slopesAt, type VectorFunction } from "./differences.js";
import { dotProduct, NormalEquations } from "./normal-equations.js";
import type { FitOptions } from "./options.js";
import { isWithin, NOISE, ruleMet, type Search, type Visit } from "./stopping.js";
import type { Point, Unknown } from "./unknowns.js";

const FIRST_DAMPING = 1e-2;
const DAMPING_RANGE = { least: 1e-14, most: 1e10 };
/** A full Gauss–Newton step would lower the cost by less than this share, or move no unknown by more. */
const CONVERGED = { gain: 1e-12, step: 1e-9 };
/** A correction for curvature is trusted up to this share of the step that it corrects. */
const LONGEST_CORRECTION = 0.5;

interface Trial {
  readonly point: Point;
  readonly values: readonly number[];
}

/**
 * The damped step, if it lowers the cost. If not, its miss shows how the valley bends, and the step is tried again
 * along that bend (Transtrum and Sethna, 2012).
 */
async function stepDown(
  residuals: VectorFunction,
  unknowns: readonly Unknown[],
  from: Trial,
  equations: NormalEquations,
  damping: number,
): Promise<Trial | undefined> {
  const attempt = async (start: Point, step: readonly number[]): Promise<Trial | undefined> => {
    const point = unknowns.map(({ lower, upper }, i) => Math.min(upper, Math.max(lower, start[i] + step[i])));
    const values = await residuals(point);
    return values && { point, values };
  };
  const isLower = ({ values }: Trial): boolean =>
    dotProduct(values, values) < dotProduct(from.values, from.values);
  const straight = await attempt(from.point, equations.step(from.values, damping));
  if (!straight || isLower(straight)) return straight;

  const taken = straight.point.map((at, i) => at - from.point[i]);
  const miss = equations.change(taken).map((change, row) => straight.values[row] - from.values[row] - change);
  const correction = equations.step(miss, damping);
  if (equations.length(correction) >= LONGEST_CORRECTION * equations.length(taken)) return undefined;
  const bent = await attempt(straight.point, correction);
  return bent && isLower(bent) ? bent : undefined;
}

/** Levenberg (1944) and Marquardt (1963), with unknowns held at a bound while the gradient presses them against it. */
export async function levenbergMarquardt(
  residuals: VectorFunction,
  unknowns: readonly Unknown[],
  start: Point,
  { iterations = 200, stop: tolerances }: FitOptions,
): Promise<Search | undefined> {
  let [point, damping] = [start, FIRST_DAMPING];
  const first = await residuals(point);
  if (!first) return undefined;
  let values = first;
  let before: Visit | undefined;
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
    const visit = { point, cost, gradient: columns.map((column) => 2 * dotProduct(column, here)) };
    const step = equations.step(values, 1e-10);
    const outlook = { step, gain: -dotProduct(step, visit.gradient) / 2 };
    const isNear = isWithin(NOISE, outlook, unknowns, visit);
    if (isWithin(CONVERGED, outlook, unknowns, visit)) return finish("converged");
    const rule = ruleMet(tolerances, unknowns, visit, before);
    if (rule) return { ...finish(rule), early: !isNear };
    if (history.length > iterations) return finish("iterations");
    before = visit;

    for (let growth = 2; ; damping *= growth *= 2) {
      if (damping > DAMPING_RANGE.most) return finish(isNear ? "accuracy of the runs" : "stalled");
      const found = await stepDown(residuals, unknowns, { point, values }, equations, damping);
      if (!found) continue;
      [point, values, damping] = [found.point, found.values, Math.max(DAMPING_RANGE.least, damping / 5)];
      break;
    }
  }
}
