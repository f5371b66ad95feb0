import type { Logger } from "@morphogen/core";
import type { Evaluation } from "./misfit.js";
import { NormalEquations } from "./normal-equations.js";

/** Below this, an eigenvalue of the scaled JᵀJ is only the error of the differences. */
const SINGULAR = 1e-10;
const INDISTINGUISHABLE = 0.999;

export interface Uncertainty {
  /** Infinite for an unknown that the data do not determine. */
  readonly errors: readonly number[];
  readonly correlations: readonly (readonly number[])[];
}

/** From the covariance s²·(JᵀJ)⁻¹, with the variance s² of the noise estimated from what is left over. */
export function uncertaintyOf(
  columns: readonly (readonly number[])[],
  { count, squares }: Evaluation["data"],
): Uncertainty {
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
