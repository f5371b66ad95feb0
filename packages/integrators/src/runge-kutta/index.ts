import { nonFiniteBlocks, type Stepper, type StepperContext } from "@morphogen/core";
import { NumericalError } from "@morphogen/linalg";
import { RungeKuttaAdjoint } from "../adjoint/runge-kutta.js";
import type { Split } from "../split.js";
import { warnOfStepLimit, explicitAmplification } from "../step-limit.js";
import { EULER } from "../tableaux/explicit.js";
import type { AdditiveTableau } from "../tableaux/tableau.js";
import { AdditiveRungeKutta } from "./additive.js";

/** A stepper for any additive tableau. Explicit Euler goes through the system's fused kernel, if it has one. */
export function rungeKutta(
  context: StepperContext,
  name: string,
  tableau: AdditiveTableau,
  split: Split,
): Stepper {
  const { system } = context;
  const method = new AdditiveRungeKutta(context, tableau, split);
  if (tableau.explicit) {
    const solver = { stages: method.stages, gamma: method.lastGamma(1) };
    warnOfStepLimit(context, {
      terms: split.explicit,
      amplification: explicitAmplification(tableau.explicit),
      solver,
    });
  }

  const { capabilities } = system;
  if (tableau.explicit === EULER && capabilities.eulerStep) {
    return {
      order: 1,
      checksFinite: true,
      description: `${name}, in one fused pass`,
      adjoint: () => new RungeKuttaAdjoint(context, method),
      attempt({ t, dt, u, next }) {
        if (capabilities.eulerStep?.(t, dt, u, next)) return;
        const [species] = nonFiniteBlocks(system, next);
        throw new NumericalError(
          "not-finite",
          "the solution overflows",
          system.blocks.find((block) => block.name === species)?.start,
        );
      },
    };
  }
  return {
    order: method.order,
    errorOrder: method.errorOrder,
    description: split.implicit.length > 0 ? `${name}, with ${method.stages.method}` : name,
    ...method.history,
    attempt: (step) => method.attempt(step),
    adjoint: () => new RungeKuttaAdjoint(context, method),
  };
}
