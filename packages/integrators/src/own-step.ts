import { InputError, type AdjointStepper, type StepperContext, type TimeIntegrator } from "@morphogen/core";

/** The integrators whose place a scheme's own first-order step can take. */
const REPLACEABLE: readonly string[] = ["auto", "implicit-euler", "imex-euler"];

/** The running cost is taken at the end of each step, as under implicit Euler. */
function ownStepAdjoint({ system, arena }: StepperContext): AdjointStepper {
  const multiplier = arena.vector(system.size);
  return {
    endShare: 1,
    reset() {},
    retreat(step, costate, listener) {
      listener.running(step.t + step.dt, step.next, step.dt, costate);
      system.capabilities.ownStepTranspose?.(step, costate, multiplier);
      return multiplier;
    },
  };
}

/** A scheme with a step of its own leaves part of the model out of its terms, so no other step may be used. */
export function respectingOwnStep(integrator: TimeIntegrator): TimeIntegrator {
  return {
    ...integrator,
    create(context, options) {
      const { capabilities } = context.system;
      if (!capabilities.ownStep) return integrator.create(context, options);
      if (!REPLACEABLE.includes(integrator.name)) {
        throw new InputError(
          `This discretisation takes first-order steps of its own, so it cannot use "${integrator.name}". Remove time.integrator.`,
        );
      }
      return {
        order: 1,
        description: "the discretisation's own step",
        attempt: ({ t, dt, u, next }) => capabilities.ownStep?.(t, dt, u, next),
        adjoint: capabilities.ownStepTranspose && (() => ownStepAdjoint(context)),
      };
    },
  };
}
