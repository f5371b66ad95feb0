import { InputError, type AdjointListener, type Stepper, type System, type TakenStep } from "@morphogen/core";
import type { Arena, Vector } from "@morphogen/wasm";
import type { Misfit } from "../misfit.js";
import type { FitOptions } from "../options.js";
import type { Lagrangian } from "./lagrangian.js";
import { ReflectedSweep } from "./reflected.js";
import type { Sources } from "./sources.js";

export type AdjointKind = Exclude<FitOptions["gradient"], "differences">;

/** Takes the costate back over one step, and adds the step's equations to the Lagrangian. */
export type Retreat = (step: TakenStep, costate: Vector) => void;

export interface SweepSetting {
  readonly misfit: Misfit;
  readonly sources: Sources;
  readonly lagrangian: Lagrangian;
  readonly arena: Arena;
  readonly initial: Vector;
}

export function refusal(reason: string): InputError {
  return new InputError(`${reason} "gradient: differences" works on any model.`, {
    path: ["study", "gradient"],
  });
}

function stepperOn(system: System, { misfit, arena, initial }: SweepSetting): Stepper {
  const { time } = misfit.cost.problem;
  if (time?.step === undefined) throw refusal("An adjoint needs fixed steps, so give time.step.");
  const services = { ...misfit.context.services, logger: { info(): void {}, warn(): void {} } };
  // A fused kernel takes the same steps, but has no transpose.
  const plain = { ...system, capabilities: { ...system.capabilities, eulerStep: undefined } };
  return time.integrator.contribution.create(
    { system: plain, time, initial, services, arena },
    time.integrator.options,
  );
}

function transposedRetreat(stepper: Stepper, listener: AdjointListener): Retreat {
  const adjoint = stepper.adjoint?.();
  if (!adjoint)
    throw refusal('This integrator has no adjoint, as "rk4", "crank-nicolson" and "imex-euler" have.');
  adjoint.reset();
  return (step, costate) => void adjoint.retreat(step, costate, listener);
}

/** The gradient ∫ψᵀ·∂F/∂p dt of the continuous problem, by the trapezoidal rule. */
function withQuadrature(retreat: Retreat, { misfit, lagrangian }: SweepSetting): Retreat {
  const { terms } = misfit.cost.system;
  return (step, costate) => {
    for (const term of terms)
      lagrangian.addEquations(term, step.t + step.dt, step.next, step.dt / 2, costate);
    retreat(step, costate);
    for (const term of terms) lagrangian.addEquations(term, step.t, step.u, step.dt / 2, costate);
  };
}

export function retreatOf(kind: AdjointKind, setting: SweepSetting): Retreat {
  const { misfit, sources, lagrangian, arena } = setting;
  const { system } = misfit.cost;
  const stepper = stepperOn(system, setting);
  const running = sources.running.bind(sources);
  if (kind === "adjoint")
    return transposedRetreat(stepper, { running, sensitivity: lagrangian.addEquations.bind(lagrangian) });

  if ("accept" in stepper || !system.storage.identity)
    throw refusal(`"${kind}" needs a one-step integrator, on a grid or in a well-mixed model.`);
  if (kind === "transposed")
    return withQuadrature(transposedRetreat(stepper, { running, sensitivity(): void {} }), setting);
  try {
    const sweep = new ReflectedSweep(system, sources, arena, (other) => stepperOn(other, setting));
    return withQuadrature(sweep.retreat.bind(sweep), setting);
  } catch (error) {
    throw InputError.is(error)
      ? refusal('This integrator cannot step the adjoint equation, as "imex-euler" can.')
      : error;
  }
}
