import { InputError, type AdjointStepper, type StepperContext } from "@morphogen/core";
import { copy } from "@morphogen/linalg";
import type { Split } from "../split.js";
import type { StageSolver } from "../stage/index.js";
import { pullBack } from "./transposes.js";

/** The discrete adjoint of Douglas' form: the transposed factors, in the opposite order. */
export function adiAdjoint(
  context: StepperContext,
  { explicit, implicit }: Split,
  factors: readonly StageSolver[],
): AdjointStepper {
  if (!factors.every((factor) => "constantInverse" in factor)) {
    throw new InputError(
      '"adi" has an adjoint only where the transport is linear and does not change. Use "imex-euler".',
      { path: ["time", "integrator"] },
    );
  }

  const multiplier = context.arena.vector(context.system.size);
  return {
    endShare: 0,
    reset() {},
    retreat({ t, dt, u }, costate, listener) {
      const middle = { t: t + dt / 2, u, listener };
      copy(costate, multiplier);
      for (const factor of factors.toReversed())
        factor.constantInverse?.(middle.t, dt / 2, u).solveTransposed(multiplier, multiplier);
      pullBack(implicit, middle, dt, multiplier, costate);
      pullBack(explicit, { t, u, listener }, dt, multiplier, costate);
      listener.running(t, u, dt, costate);
      return multiplier;
    },
  };
}
