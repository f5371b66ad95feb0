import { InputError, type AdjointStepper, type StepperContext, type Term } from "@morphogen/core";
import { combine, copy } from "@morphogen/linalg";
import type { Split } from "../split.js";
import type { StageSolver } from "../stage/index.js";
import { pullBack } from "./transposes.js";

/** The discrete adjoint of Douglas' form: the transposed factors, in the opposite order. */
export function adiAdjoint(
  context: StepperContext,
  { explicit, implicit }: Split,
  factors: readonly StageSolver[],
  groups: readonly (readonly Term[])[],
): AdjointStepper {
  if (!factors.every((factor) => "constantInverse" in factor)) {
    throw new InputError(
      '"adi" has an adjoint only where the transport is linear and does not change. Use "imex-euler".',
      { path: ["time", "integrator"] },
    );
  }

  const [multiplier, change, before, zero] = [0, 1, 2, 3].map(() =>
    context.arena.vector(context.system.size),
  );
  return {
    endShare: 0,
    reset() {},
    retreat({ t, dt, u, next }, costate, listener) {
      const middle = { t: t + dt / 2, u, listener };
      copy(costate, multiplier);
      combine(1, next, -1, u, change);
      for (let k = factors.length - 1; k >= 0; k--) {
        factors[k].constantInverse?.(middle.t, dt / 2, u).solveTransposed(multiplier, multiplier);
        // Parameters may enter the factor, which acts on the change as it was at this point of the product.
        copy(change, before);
        for (const term of groups[k]) {
          for (const [at, factor] of [
            [before, dt / 2],
            [zero, -dt / 2],
          ] as const) {
            listener.sensitivity(term, middle.t, at, factor, multiplier);
            term.accumulate(middle.t, at, -factor, change);
          }
        }
      }
      pullBack(implicit, middle, dt, multiplier, costate);
      pullBack(explicit, { t, u, listener }, dt, multiplier, costate);
      listener.running(t, u, dt, costate);
      return multiplier;
    },
  };
}
