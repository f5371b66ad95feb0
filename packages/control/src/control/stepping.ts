import type { Problem, StepController, Stepper, StudyContext, System } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";

export type Time = NonNullable<Problem["time"]>;

/** The automatic choice may change its method on the way, which would make the cost jump. */
function withFixedMethod(context: StudyContext, { capabilities }: System, time: Time): Time {
  if (time.integrator.contribution.name !== "auto" || capabilities.ownStep) return time;
  return { ...time, integrator: context.choose("integrators", "sdirk4", []) };
}

/** What takes the fixed steps of a system, over and over. */
export interface Stepping {
  readonly stepper: Stepper;
  readonly controller: StepController;
  readonly time: Time;
}

export function steppingOf(context: StudyContext, system: System, given: Time, initial: Vector): Stepping {
  const { services } = context;
  const time = withFixedMethod(context, system, given);
  const setting = { system, time, initial, services, arena: system.arena.child() };
  const stepper = time.integrator.contribution.create(setting, time.integrator.options);
  return { stepper, time, controller: services.stepControl.create(stepper, setting) };
}
