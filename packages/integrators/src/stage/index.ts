import type { StepperContext, Term } from "@morphogen/core";
import { GuidedStage } from "./guided-stage.js";
import { LinearStage } from "./linear-stage.js";
import { NewtonStage } from "./newton-stage.js";
import type { StageSolver } from "./stage-solver.js";

export type { StageSolver } from "./stage-solver.js";

/** @param hasEstimate Without its own error estimate, a method is run at two step sizes in turn. */
export function stageSolver(
  context: StepperContext,
  terms: readonly Term[],
  hasEstimate = true,
): StageSolver {
  const slots = hasEstimate || context.time.step !== undefined ? 1 : 2;
  const constant = [context.system.storage, ...terms].every((operator) => operator.constantJacobian);
  const guide = context.system.capabilities.stepHooks?.newton;
  if (guide && !constant) return new GuidedStage(context, terms, guide);
  return constant ? new LinearStage(context, terms, slots) : new NewtonStage(context, terms, slots);
}
