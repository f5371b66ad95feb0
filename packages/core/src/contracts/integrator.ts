import type { Arena, Vector } from "@morphogen/wasm";
import type { AdjointStepper } from "./adjoint.js";
import type { Contribution } from "./contribution.js";
import type { Model } from "./model.js";
import type { Services } from "./services.js";
import type { System } from "./system.js";

/** State that a checkpoint stores exactly. */
export interface Snapshot {
  readonly numbers: Readonly<Record<string, number>>;
  readonly vectors: Readonly<Record<string, Float64Array>>;
}

export interface Restartable {
  /** Forgets the past, because the state or the parameters were changed from outside. */
  reset(): void;
  /** All that the next steps depend on, apart from the time and the state. */
  save(): Snapshot;
  restore(snapshot: Snapshot): void;
}

/** One try at a step from `u` at `t` to `next` at `t + dt`. */
export interface Step {
  readonly t: number;
  readonly dt: number;
  readonly u: Vector;
  readonly next: Vector;
  /** When given, it receives an estimate of the local error. */
  readonly error?: Vector;
}

/** A one-step method needs only `order` and `attempt`. */
export interface Stepper extends Partial<Restartable> {
  readonly order: number;
  /** The estimate is of order `errorOrder + 1` in dt. Without one, a one-step method gets step doubling. */
  readonly errorOrder?: number;
  /** The most that a step may exceed the one before it, for a method with a history. */
  readonly maximumGrowth?: number;
  /** Set by a method whose `attempt` already throws when `next` is not finite. */
  readonly checksFinite?: boolean;
  /** What it chose, where that says more than the integrator's name. */
  readonly description?: string;
  /** Leaves `u` alone. Throws `NumericalError` if it cannot take this step; a shorter one may then be tried. */
  attempt(step: Step): void;
  /** Tells a method with a history that its last attempt stands. */
  accept?(step: Step): void;
  /** For gradients of a cost. Throws `InputError` if this system rules it out. */
  adjoint?(): AdjointStepper;
}

export interface TimeSettings {
  readonly start: number;
  readonly end: number;
  /** Fixed steps; `tolerance` is then unused. */
  readonly step?: number;
  /** Bounds the error of a step, relative to the size of each species. */
  readonly tolerance: number;
  /** Stop once no species changes by more than this fraction of its size per unit of time. */
  readonly stationary?: number;
}

export interface StepperContext {
  readonly system: System;
  readonly time: TimeSettings;
  /** The state at `time.start`, for choices that look at the model. */
  readonly initial: Vector;
  /** The stepper's own arena. */
  readonly arena: Arena;
  readonly services: Services;
}

export interface TimeIntegrator<Options = unknown> extends Contribution<Options> {
  /** Derives the model that this method steps, such as the one with the kinetics split. */
  prepare?(model: Model): Model;
  /** Throws `InputError` if the system lacks what the method needs. */
  create(context: StepperContext, options: Options): Stepper;
}

/** Chooses the steps of one run. */
export interface StepController extends Restartable {
  /**
   * Takes one accepted step from `u` at `t` into `next`, and returns the new time. Steps chosen by tolerance
   * land exactly on `stop`; fixed steps pass over it. Throws `SolveError` if no step can be taken.
   */
  step(t: number, u: Vector, next: Vector, stop: number): number;
  readonly rejected: number;
}

export interface StepControl {
  create(stepper: Stepper, context: StepperContext): StepController;
}
