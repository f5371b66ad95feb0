// The methods of modal-steps.ts, written as changes to the state so that only φ₁, φ₂ and φ₃ are needed.
import type { Stepper, StepperContext } from "@morphogen/core";
import { axpy, combine, copy } from "@morphogen/linalg";
import { KrylovForm } from "./krylov-form.js";

export function krylovEuler(context: StepperContext, shift: number): Stepper {
  const form = new KrylovForm(context, "exponential-euler");
  const slope = context.arena.vector(context.system.size);
  return {
    order: 1,
    description: "exponential-euler, by rational Krylov series",
    reset: () => form.reset(),
    attempt(step) {
      form.whole(step, 0, step.u, slope);
      copy(step.u, step.next);
      form.add(step, { dt: step.dt, weights: [1], shift }, slope, step.next);
    },
  };
}

export function krylovEtdrk4(context: StepperContext): Stepper {
  const form = new KrylovForm(context, "etdrk4");
  const [slope, start, stage, second, third, work] = Array.from({ length: 6 }, () =>
    context.arena.vector(context.system.size),
  );
  return {
    order: 4,
    description: "etdrk4, by rational Krylov series",
    reset: () => form.reset(),
    attempt(step) {
      const { dt, u, next } = step;
      const half = { dt: dt / 2, weights: [1] };
      form.whole(step, 0, u, slope);
      form.nonlinear(step, 0, u, start);

      copy(u, stage);
      copy(slope, work);
      form.add(step, half, work, stage);
      form.nonlinear(step, 0.5, stage, second);
      axpy(-1, start, second);

      copy(stage, next);
      copy(second, work);
      form.add(step, half, work, next);
      form.nonlinear(step, 0.5, next, third);
      axpy(-1, start, third);

      form.whole(step, 0.5, stage, work);
      axpy(-1, second, work);
      axpy(2, third, work);
      form.add(step, half, work, stage);

      copy(u, next);
      form.add(step, { dt, weights: [1] }, slope, next);
      combine(1, second, 1, third, work);
      form.add(step, { dt, weights: [0, 2, -4] }, work, next);
      form.nonlinear(step, 1, stage, work);
      axpy(-1, start, work);
      form.add(step, { dt, weights: [0, -1, 4] }, work, next);
    },
  };
}
