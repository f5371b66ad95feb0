import type { AdjointStepper, StepperContext } from "@morphogen/core";
import { combine, copy, fill, scale } from "@morphogen/linalg";
import type { Split } from "../split.js";
import type { StageSolver } from "../stage/index.js";
import { bdf2Coefficients } from "../tableaux/backward.js";
import { pullBack, TransposedStage } from "./transposes.js";

/**
 * The discrete adjoint of BDF2 and SBDF2. A state enters the two steps after it, so the sweep remembers the later
 * one. The running cost follows the same formula as a scalar, whose multiplier is `worth`.
 */
export function bdf2Adjoint(context: StepperContext, split: Split, forward: StageSolver): AdjointStepper {
  const { system, arena } = context;
  const stage = new TransposedStage(context, split.implicit, forward);
  const [multiplier, laterMultiplier, sum] = [0, 1, 2].map(() => arena.vector(system.size));
  const isImex = split.explicit.length > 0;
  const none = { memory: 0, lag: 0, worth: 0 };
  let later = none;
  let worth = 1;

  return {
    endShare: isImex ? 0 : 1,
    multiplierShare: 1,
    reset() {
      fill(0, laterMultiplier);
      later = none;
      worth = 1;
    },
    retreat({ t, dt, previousDt, u, next }, costate, listener) {
      const { ratio, memory, gamma } = bdf2Coefficients(dt, previousDt);
      if (!isImex) listener.running(t + dt, next, gamma * worth, costate);
      stage.solve({ t: t + dt, u: next, listener }, gamma, costate, multiplier);

      const start = { t, u, listener };
      fill(0, costate);
      combine(1 + memory, multiplier, -later.memory, laterMultiplier, sum);
      pullBack([system.storage], start, 1, sum, costate);
      if (isImex) {
        const lead = gamma * (1 + ratio);
        combine(lead, multiplier, -later.lag, laterMultiplier, sum);
        pullBack(split.explicit, start, 1, sum, costate);
        listener.running(t, u, lead * worth - later.lag * later.worth, costate);
      }

      copy(multiplier, laterMultiplier);
      scale(1 / worth, multiplier);
      [later, worth] = [
        { memory, lag: gamma * ratio, worth },
        (1 + memory) * worth - later.memory * later.worth,
      ];
      return multiplier;
    },
  };
}
