import { blockAtRow, nonFiniteBlocks, type Step, type Stepper, type System } from "@morphogen/core";
import { maxNorm, type NumericalError } from "@morphogen/linalg";

/** Tries a step, and says in words why it failed, if it did. */
export function attemptStep(stepper: Stepper, system: System, step: Step): string | undefined {
  const hooks = system.capabilities.stepHooks;
  hooks?.begin?.(step.t, step.u);
  try {
    stepper.attempt(step);
  } catch (error) {
    // The name also matches an error from a plugin's own copy of the package.
    if (!(error instanceof Error && error.name === "NumericalError")) throw error;
    const { row, failure, message } = error as NumericalError;
    const species = row === undefined ? undefined : blockAtRow(system, row)?.name;
    if (species !== undefined && failure === "not-finite") return `${species} is no longer finite`;
    return species === undefined ? message : `${message} (in ${species})`;
  }
  if (stepper.checksFinite || Number.isFinite(maxNorm(step.next)))
    return hooks?.reject?.(step.t + step.dt, step.next);
  const names = nonFiniteBlocks(system, step.next);
  return `${names.join(", ")} ${names.length > 1 ? "are" : "is"} no longer finite`;
}
