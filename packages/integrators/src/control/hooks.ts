import { brief, SolveError } from "@morphogen/core";
import type { Step, StepController, Stepper, StepperContext } from "@morphogen/core";
import { copy } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { attemptStep } from "./attempt.js";

/** A fixed step is given up once its parts are this fraction of it, or this many have failed. */
const SHORTEST_PART = 2 ** -40;
const MOST_FAILURES = 1000;

/** Accepts a step and lets the system work on its result. A change to that ends the stepper's history. */
export function acceptStep(stepper: Stepper, { system, services }: StepperContext, step: Step): void {
  stepper.accept?.(step);
  const settled = system.capabilities.stepHooks?.settle?.(step.t + step.dt, step.next);
  if (!settled) return;
  stepper.reset?.();
  if (settled.event) services.logger.warn(settled.event);
}

/** Takes a fixed step in parts, where the system bounds it or it fails. No length is kept for the next step. */
export class DividedSteps implements Pick<StepController, "rejected"> {
  rejected = 0;
  private readonly middle: Vector;

  constructor(
    private readonly stepper: Stepper,
    private readonly context: StepperContext,
  ) {
    this.middle = context.arena.vector(context.system.size);
  }

  take({ t: start, dt: whole, u: origin, next }: Step): void {
    const { stepper, context, middle } = this;
    const { system } = context;
    let [u, done, longest, failures] = [origin, 0, whole, 0];
    for (;;) {
      const t = start + done;
      const bound = Math.min(longest, system.capabilities.stepHooks?.bound?.(t, u) ?? Infinity);
      const parts = Math.max(1, Math.ceil(((whole - done) / bound) * (1 - 1e-9)));
      const step = { t, dt: (whole - done) / parts, u, next };
      const failure = attemptStep(stepper, system, step);
      if (failure === undefined) {
        acceptStep(stepper, context, step);
        if (parts === 1) return;
        copy(next, middle);
        [u, done, longest] = [middle, done + step.dt, 2 * step.dt];
        continue;
      }
      this.rejected++;
      longest = step.dt / 2;
      if (longest < SHORTEST_PART * whole || ++failures > MOST_FAILURES) {
        throw new SolveError(
          `The step from t = ${brief(t)} failed, even when halved to ${step.dt.toExponential(1)}: ${failure}.`,
        );
      }
    }
  }
}
