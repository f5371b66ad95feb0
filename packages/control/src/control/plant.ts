import { InputError, Pauses } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import { controlFields, type ControlField } from "./control-field.js";
import { ControlledSystem } from "./controlled-system.js";
import type { CostIntegral } from "./cost-integral.js";
import { compileCost } from "./cost.js";
import { modelWith } from "./models.js";
import type { Stage } from "./stage.js";
import { steppingOf, type Stepping } from "./stepping.js";
import { Multipliers } from "./sweeps.js";
import { TimeLevels } from "./time-levels.js";

/** What is to be controlled, after discretisation. */
export interface Plant {
  readonly stage: Stage;
  readonly controlled: ControlledSystem;
  readonly fields: readonly ControlField[];
  readonly integrals: readonly CostIntegral[];
  readonly levels: TimeLevels;
  readonly initial: Vector;
  /** Absent in a steady problem. */
  readonly stepping?: Stepping;
  readonly pauses: Pauses;
  readonly multipliers: (share: number) => Multipliers;
}

export async function plantOf(stage: Stage, costs = stage.costs): Promise<Plant> {
  const { context, problem, options, roles } = stage;
  const { time } = problem;
  const whole = await stage.discretise({
    model: modelWith(problem, options, [...roles.states, ...roles.controls]),
  });
  const controlled = new ControlledSystem(
    whole,
    ({ name }) => !Object.hasOwn(options.controls, name),
    time !== undefined,
  );
  const integrals = compileCost(stage, costs, whole);
  const fields = controlFields(stage, problem, whole, roles.controls);
  const initial = context.initialState(controlled.system);
  const stepping = time && steppingOf(context, controlled.system, time, initial);
  // The initial state meets the constraints without the controls, so only a step that never looks at it will do.
  if (
    stepping &&
    controlled.controlsConstraints(time.start, initial) &&
    stepping.stepper.adjoint?.().endShare !== 1
  ) {
    throw new InputError(
      'A control enters the constraints of this discretisation. That needs the integrator "implicit-euler" or "bdf2". ' +
        'Choose one, or use "dg", or "fem" without stabilisation.',
      { path: ["time", "integrator"] },
    );
  }
  const levels = new TimeLevels(time);
  return {
    stage,
    controlled,
    fields,
    integrals,
    levels,
    initial,
    stepping,
    pauses: new Pauses(context.signal, "Interrupted before the search for the controls began."),
    multipliers: (share) => new Multipliers(controlled, roles, levels, share),
  };
}
