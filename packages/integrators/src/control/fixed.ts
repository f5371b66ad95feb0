import {
  brief,
  divideSpan,
  SolveError,
  type Step,
  type StepController,
  type Stepper,
  type StepperContext,
} from "@morphogen/core";
import { attemptStep } from "./attempt.js";
import { DividedSteps } from "./hooks.js";

/** Equal steps. Each time is computed from the step's number, so nothing drifts and there is no state. */
export function fixedSteps(stepper: Stepper, context: StepperContext, length: number): StepController {
  const { system, time } = context;
  const { whole, remainder } = divideSpan(time, length);
  const last = remainder ? whole : whole - 1;
  const divided = system.capabilities.stepHooks && new DividedSteps(stepper, context);
  const takeWhole = (step: Step): void => {
    const failure = attemptStep(stepper, system, step);
    if (failure !== undefined) {
      throw new SolveError(
        `The step from t = ${brief(step.t)} failed: ${failure}. The solution may blow up there. If not, use a ` +
          "shorter time.step, or remove it so that the steps follow the error.",
      );
    }
    stepper.accept?.(step);
  };
  return {
    get rejected() {
      return divided?.rejected ?? 0;
    },
    step(now, u, next) {
      const index = Math.round((now - time.start) / length);
      const t = time.start + index * length;
      const step = { t, dt: index === whole ? time.end - t : length, u, next };
      if (divided) divided.take(step);
      else takeWhole(step);
      return index >= last ? time.end : time.start + (index + 1) * length;
    },
    reset() {},
    save: () => ({ numbers: {}, vectors: {} }),
    restore() {},
  };
}
