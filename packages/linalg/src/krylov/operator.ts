import type { Vector } from "@morphogen/wasm";
import { NumericalError } from "../errors.js";
import { combine, dot } from "../vector.js";

export const DEFAULT_TOLERANCE = 1e-10;

/** Writes A·x to `out`, which is never `x`. */
export type LinearOperator = (x: Vector, out: Vector) => void;

export interface KrylovOptions {
  /** The residual to reach, in the 2-norm and relative to the right side. @defaultValue 1e-10 */
  readonly tolerance?: number;
  /** @defaultValue 1000 */
  readonly maxIterations?: number;
  /** The residual that rounding alone leaves at `x`. It is accepted instead, up to 1e-6 of the right side. */
  readonly roundingLevel?: (x: Vector) => number;
}

export interface KrylovSolver {
  /**
   * Improves the guess in `x`, which is not `b`, and returns the number of iterations.
   * Throws `NumericalError` if it does not converge.
   * @param preconditioner Something like A⁻¹.
   */
  solve(operator: LinearOperator, b: Vector, x: Vector, preconditioner?: LinearOperator): number;
}

export function norm(x: Vector): number {
  return Math.sqrt(dot(x, x));
}

/** Writes b − A·x and returns its norm. */
export function findResidual(operator: LinearOperator, b: Vector, x: Vector, out: Vector): number {
  operator(x, out);
  combine(1, b, -1, out, out);
  return norm(out);
}

export function isSolved(options: KrylovOptions, residual: number, reference: number, x: Vector): boolean {
  if (residual <= (options.tolerance ?? DEFAULT_TOLERANCE) * reference) return true;
  return residual <= 1e-6 * reference && residual <= (options.roundingLevel?.(x) ?? 0);
}

export function unconverged(method: string, iterations: number, residual: number): NumericalError {
  return new NumericalError(
    Number.isFinite(residual) ? "not-converged" : "not-finite",
    `${method} did not converge: the relative residual is ${residual.toExponential(1)} after ${iterations} iterations`,
  );
}
