import type { Stepper, StepperContext } from "@morphogen/core";
import { rungeKutta } from "./runge-kutta/index.js";
import { splitTerms } from "./split.js";
import { SwitchingStepper } from "./switching.js";
import { DORMAND_PRINCE } from "./tableaux/explicit.js";
import { ESDIRK4 } from "./tableaux/kennedy-carpenter.js";
import { thetaMethod } from "./tableaux/theta.js";

/** Up to this many unknowns, factorising the coupled system costs no more than evaluating it a few times. */
const SMALL_SYSTEM = 600;

/** Chooses from what the system is and can do. */
export function automatic(context: StepperContext): Stepper {
  const { system } = context;
  const { terms } = system;
  if (system.capabilities.stepHooks?.guarantees) {
    return rungeKutta(
      context,
      "implicit-euler",
      { implicit: thetaMethod(1) },
      { explicit: [], implicit: terms },
    );
  }
  const canSolve = terms.every((term) => "jacobian" in term);
  if (!canSolve) {
    return rungeKutta(
      context,
      "dopri5 (the system has no Jacobian)",
      { explicit: DORMAND_PRINCE },
      { explicit: terms, implicit: [] },
    );
  }

  // Local terms stay out of the matrix if they would make it change, or couple its species.
  const split = splitTerms(
    system,
    ({ tag, constantJacobian }) => tag === "reaction" || (tag !== "diffusion" && !constantJacobian),
  );
  const factorsLast = [system.storage, ...split.implicit].every(({ constantJacobian }) => constantJacobian);
  const suitsImex = system.size > SMALL_SYSTEM && factorsLast && split.explicit.length > 0;
  if (suitsImex) return new SwitchingStepper(context, split);
  return rungeKutta(context, "sdirk4", { implicit: ESDIRK4 }, { explicit: [], implicit: terms });
}
