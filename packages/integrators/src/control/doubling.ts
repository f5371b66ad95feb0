import { InputError, type Stepper, type StepperContext } from "@morphogen/core";
import { combine } from "@morphogen/linalg";

/** Gives a one-step method an error estimate, from one whole step against two halves. It keeps the halves. */
export function withStepDoubling(stepper: Stepper, { system, arena }: StepperContext): Stepper {
  if (stepper.accept)
    throw new InputError("This integrator has a history but no error estimate, so it needs time.step.");
  const middle = arena.vector(system.size);
  const weight = 1 / (2 ** stepper.order - 1);
  return {
    order: stepper.order,
    errorOrder: stepper.order,
    attempt({ t, dt, u, next, error }) {
      if (error) stepper.attempt({ t, dt, u, next: error });
      stepper.attempt({ t, dt: dt / 2, u, next: middle });
      stepper.attempt({ t: t + dt / 2, dt: dt / 2, u: middle, next });
      if (error) combine(weight, error, -weight, next, error);
    },
  };
}
