import type { Logger } from "@morphogen/core";
import { dotProduct, NormalEquations } from "./normal-equations.js";

/** Below this, an eigenvalue of the scaled JᵀJ is only the error of the differences. */
const SINGULAR = 1e-10;
const INDISTINGUISHABLE = 0.999;

/** Among this many measurements or more, the worst thousandth should not make up half of the squares. */
const OUTLIERS = { among: 50, fraction: 1e-3, share: 0.5 };

export interface Uncertainty {
  /** Infinite for an unknown that the data do not determine. */
  readonly errors: readonly number[];
  readonly correlations: readonly (readonly number[])[];
}

/** From the covariance s²·(JᵀJ)⁻¹, with the variance s² of the noise estimated from what is left over. */
export function uncertaintyOf(
  columns: readonly (readonly number[])[],
  measured: readonly number[],
): Uncertainty {
  const [count, squares] = [measured.length, dotProduct(measured, measured)];
  const { modes, lengths } = new NormalEquations(columns);
  const inverse = (i: number, j: number): number =>
    modes.reduce((sum, { value, vector }) => sum + (vector[i] * vector[j]) / Math.max(value, SINGULAR), 0);
  const variance = count > columns.length ? squares / (count - columns.length) : NaN;
  const isLoose = (i: number): boolean =>
    modes.some(({ value, vector }) => value < SINGULAR && Math.abs(vector[i]) > 1e-3);
  return {
    errors: lengths.map((length, i) =>
      isLoose(i) ? Infinity : Math.sqrt(variance * inverse(i, i)) / length,
    ),
    correlations: lengths.map((_, i) =>
      lengths.map((__, j) => inverse(i, j) / Math.sqrt(inverse(i, i) * inverse(j, j))),
    ),
  };
}

export function warnOfDoubts(
  names: readonly string[],
  { errors, correlations }: Uncertainty,
  logger: Logger,
): void {
  names.forEach((name, i) => {
    const twins = names.filter((_, j) => j !== i && Math.abs(correlations[i][j]) > INDISTINGUISHABLE);
    for (const twin of twins.filter((other) => names.indexOf(other) > i)) {
      logger.warn(
        `The data cannot tell ${name} from ${twin}. Fix one of them, or measure something else as well.`,
      );
    }
    if (twins.length === 0 && errors[i] === Infinity) logger.warn(`The data do not determine ${name}.`);
  });
  if (errors.some(Number.isNaN))
    logger.warn("There are no more measurements than unknowns, so there are no standard errors.");
}

export function warnOfOutliers(measured: readonly number[], logger: Logger): void {
  const count = Math.ceil(OUTLIERS.fraction * measured.length);
  const worst = Float64Array.from(measured, Math.abs).sort().slice(-count);
  const share = dotProduct(worst, worst) / dotProduct(measured, measured);
  if (measured.length < OUTLIERS.among || !(share > OUTLIERS.share)) return;
  logger.warn(
    `Just ${count} of the ${measured.length} measurements cause ${Math.round(100 * share)}% of the misfit, and so steer the fit. Look for outliers, or for values cut off at 0.`,
  );
}
