import type { Arena } from "@morphogen/wasm";
import { NumericalError } from "../errors.js";
import { axpy, combine, copy, dot, fill } from "../vector.js";
import {
  DEFAULT_TOLERANCE,
  findResidual,
  isSolved,
  norm,
  unconverged,
  type KrylovOptions,
  type KrylovSolver,
} from "./operator.js";

/** Conjugate gradients (Hestenes and Stiefel, 1952), for a symmetric positive operator and preconditioner. */
export function conjugateGradient(arena: Arena, size: number, options: KrylovOptions = {}): KrylovSolver {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = 1000 } = options;
  const [residual, direction, work] = Array.from({ length: 3 }, () => arena.vector(size));
  return {
    solve(operator, b, x, preconditioner = copy) {
      const scale = norm(b);
      if (scale === 0) fill(0, x);
      // The recurrence drifts from the true residual, so it is checked, and the method restarted if need be.
      for (let iteration = 0; ;) {
        let left = findResidual(operator, b, x, residual);
        if (isSolved(options, left, scale, x)) return iteration;
        for (let previous = 0; !(left <= tolerance * scale); iteration++) {
          if (iteration >= maxIterations || !Number.isFinite(left))
            throw unconverged("CG", iteration, left / scale);
          preconditioner(residual, work);
          const product = dot(residual, work);
          if (previous === 0) copy(work, direction);
          else combine(1, work, product / previous, direction, direction);
          previous = product;
          operator(direction, work);
          const curvature = dot(direction, work);
          if (curvature <= 0)
            throw new NumericalError("not-positive-definite", "CG needs a positive definite matrix");
          axpy(product / curvature, direction, x);
          axpy(-product / curvature, work, residual);
          left = norm(residual);
        }
      }
    },
  };
}
