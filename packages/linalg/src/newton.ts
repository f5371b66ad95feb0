import type { Arena, Vector } from "@morphogen/wasm";
import { NumericalError } from "./errors.js";
import type { Inverse } from "./solver.js";
import { axpy, combine, copy } from "./vector.js";

/** The equations F(u) = 0. */
export interface NonlinearProblem {
  residual(u: Vector, out: Vector): void;
  /** The inverse of ∂F/∂u at `u`, or of something near it. */
  linearise(u: Vector): Pick<Inverse, "solve">;
  /** The size of a change to `u`, weighted so that 1 is the tolerance. */
  norm(change: Vector, u: Vector): number;
}

export interface NewtonOptions {
  /** @defaultValue 50 */
  readonly maxIterations?: number;
  /** The smallest share of a full step to try. @defaultValue 1e-4 */
  readonly leastDamping?: number;
}

/**
 * Newton's method, damped by the natural monotonicity test (Deuflhard, 2004). It measures corrections and never
 * residuals, so the units of the equations do not matter.
 */
export class Newton {
  private readonly correction: Vector;
  private readonly nextCorrection: Vector;
  private readonly trial: Vector;
  private readonly residual: Vector;

  constructor(arena: Arena, size: number) {
    [this.correction, this.nextCorrection, this.trial, this.residual] = Array.from({ length: 4 }, () =>
      arena.vector(size),
    );
  }

  /** Improves `u` in place and returns the number of iterations. After a `NumericalError`, `u` is the last iterate. */
  solve(problem: NonlinearProblem, u: Vector, options: NewtonOptions = {}): number {
    const { maxIterations = 50, leastDamping = 1e-4 } = options;
    const { correction, nextCorrection, trial, residual } = this;
    problem.residual(u, residual);
    for (let iteration = 1, damping = 1; iteration <= maxIterations; iteration++) {
      const inverse = problem.linearise(u);
      inverse.solve(residual, correction);
      const size = problem.norm(correction, u);
      if (!Number.isFinite(size))
        throw new NumericalError("not-finite", "Newton's method met a value that is not finite");
      if (size <= 1) {
        axpy(-1, correction, u);
        return iteration;
      }
      for (damping = Math.min(1, 4 * damping); ; damping /= 2) {
        if (damping < leastDamping)
          throw new NumericalError("not-converged", "Newton's method found no step that comes closer");
        combine(1, u, -damping, correction, trial);
        problem.residual(trial, residual);
        inverse.solve(residual, nextCorrection);
        if (problem.norm(nextCorrection, u) <= (1 - damping / 4) * size) break;
      }
      copy(trial, u);
      if (damping === 1 && problem.norm(nextCorrection, u) <= 1) {
        axpy(-1, nextCorrection, u);
        return iteration;
      }
    }
    throw new NumericalError(
      "not-converged",
      `Newton's method did not converge in ${maxIterations} iterations`,
    );
  }
}
