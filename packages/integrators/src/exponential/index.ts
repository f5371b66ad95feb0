import type { Eigenbasis, Stepper, StepperContext } from "@morphogen/core";
import { copy } from "@morphogen/linalg";
import { splitByTags } from "../split.js";
import { stageSolver } from "../stage/index.js";
import { explicitAmplification, warnOfStepLimit } from "../step-limit.js";
import { EULER, RK4 } from "../tableaux/explicit.js";
import type { Tableau } from "../tableaux/tableau.js";
import { krylovEtdrk4, krylovEuler } from "./krylov-steps.js";
import { modalEtdrk4, modalEuler } from "./modal-steps.js";

/** Of all but the reactions, if the system has one. */
function eigenbasisOf({ system, arena }: StepperContext): Eigenbasis | undefined {
  if (!system.storage.identity) return undefined;
  const { implicit } = splitByTags(system, ["reaction"]);
  if (implicit.length > 0) return system.capabilities.eigenbasis?.(implicit, arena);
  const zero = arena.vector(system.size);
  return { eigenvalues: () => zero, toCoefficients: copy, fromCoefficients: copy };
}

function warnOfReactions(context: StepperContext, tableau: Tableau): void {
  const { explicit: terms, implicit } = splitByTags(context.system, ["reaction"]);
  context.arena.withScratch((arena) => {
    const hasMass = !context.system.storage.identity;
    const solver = hasMass ? { stages: stageSolver({ ...context, arena }, implicit), gamma: 1 } : undefined;
    warnOfStepLimit(context, { terms, amplification: explicitAmplification(tableau), solver });
  });
}

export function exponentialEuler(context: StepperContext, shift: number): Stepper {
  const basis = eigenbasisOf(context);
  const stepper = basis ? modalEuler(context, basis, shift) : krylovEuler(context, shift);
  warnOfReactions(context, EULER);
  return stepper;
}

/** Cox and Matthews (2002). */
export function etdrk4(context: StepperContext): Stepper {
  const basis = eigenbasisOf(context);
  const stepper = basis ? modalEtdrk4(context, basis) : krylovEtdrk4(context);
  warnOfReactions(context, RK4);
  return stepper;
}
