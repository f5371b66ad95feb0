import { InputError, type AdjointStepper, type StepperContext, type Term } from "@morphogen/core";
import { copy } from "@morphogen/linalg";
import type { Split } from "../split.js";
import { pullBack, TransposedStage } from "./transposes.js";

/** The discrete adjoint of Douglas' form: the transposed factors, in the opposite order. */
export function adiAdjoint(
  context: StepperContext,
  { explicit, implicit }: Split,
  factors: readonly (readonly Term[])[],
): AdjointStepper {
  if (!implicit.every(({ constantJacobian }) => constantJacobian)) {
    throw new InputError(
      '"adi" has an adjoint only where the transport is linear and does not change. Use "imex-euler".',
      { path: ["time", "integrator"] },
    );
  }
  const stages = factors.toReversed().map((terms) => new TransposedStage(context, terms));
  const multiplier = context.arena.vector(context.system.size);
  return {
    endShare: 0,
    reset: () => stages.forEach((stage) => stage.reset()),
    retreat({ t, dt, u }, costate, listener) {
      const middle = { t: t + dt / 2, u, listener };
      copy(costate, multiplier);
      for (const stage of stages) stage.inverse(middle, dt / 2).solveTransposed(multiplier, multiplier);
      pullBack(implicit, middle, dt, multiplier, costate);
      pullBack(explicit, { t, u, listener }, dt, multiplier, costate);
      listener.running(t, u, dt, costate);
      return multiplier;
    },
  };
}
