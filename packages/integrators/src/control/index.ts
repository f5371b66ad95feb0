import type { StepControl } from "@morphogen/core";
import { AdaptiveSteps } from "./adaptive.js";
import { withStepDoubling } from "./doubling.js";
import { fixedSteps } from "./fixed.js";

export const stepControl: StepControl = {
  create(stepper, context) {
    if (context.time.step !== undefined) return fixedSteps(stepper, context, context.time.step);
    return new AdaptiveSteps(
      stepper.errorOrder === undefined ? withStepDoubling(stepper, context) : stepper,
      context,
    );
  },
};
