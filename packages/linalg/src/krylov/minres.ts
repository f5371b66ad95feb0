import type { Arena } from "@morphogen/wasm";
import { NumericalError } from "../errors.js";
import { axpy, combine, copy, dot, fill, scale } from "../vector.js";
import {
  DEFAULT_TOLERANCE,
  findResidual,
  unconverged,
  type KrylovOptions,
  type KrylovSolver,
} from "./operator.js";

/**
 * MINRES (Paige and Saunders, 1975), for a symmetric operator and a symmetric positive preconditioner. The
 * tolerance is the share of the first residual that may be left, in the norm that the preconditioner defines.
 */
export function minres(arena: Arena, size: number, options: KrylovOptions = {}): KrylovSolver {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = 1000 } = options;
  const vectors = Array.from({ length: 6 }, () => arena.vector(size));
  return {
    solve(operator, b, x, preconditioner = copy) {
      // The last two Lanczos vectors, the last one preconditioned, and the last two directions.
      let [v, earlierV, w, earlierW] = vectors;
      const [z, image] = vectors.slice(4);
      const normalise = (): number => {
        preconditioner(v, z);
        const square = dot(v, z);
        if (square < 0)
          throw new NumericalError("not-positive-definite", "MINRES needs a positive preconditioner");
        if (square > 0) for (const vector of [v, z]) scale(1 / Math.sqrt(square), vector);
        return Math.sqrt(square);
      };
      for (const vector of vectors) fill(0, vector);
      findResidual(operator, b, x, v);
      const reference = normalise();
      let [left, beta, iteration] = [reference, 0, 0];
      let [cos, sin, earlierCos, earlierSin] = [1, 0, 1, 0];
      for (; !(Math.abs(left) <= tolerance * reference); iteration++) {
        if (iteration >= maxIterations || !Number.isFinite(left))
          throw unconverged("MINRES", iteration, Math.abs(left) / reference);
        operator(z, image);
        const alpha = dot(image, z);
        combine(1, z, -earlierSin * beta, earlierW, earlierW);
        axpy(-(sin * alpha + earlierCos * cos * beta), w, earlierW);
        const pivot = cos * alpha - earlierCos * sin * beta;
        combine(1, image, -beta, earlierV, earlierV);
        axpy(-alpha, v, earlierV);
        [v, earlierV, w, earlierW] = [earlierV, v, earlierW, w];
        beta = normalise();

        const length = Math.hypot(pivot, beta);
        [cos, sin, earlierCos, earlierSin] = [pivot / length, beta / length, cos, sin];
        scale(1 / length, w);
        axpy(cos * left, w, x);
        left *= -sin;
      }
      return iteration;
    },
  };
}
