import type { Vector } from "@morphogen/wasm";
import type { Step } from "./integrator.js";
import type { Operator } from "./system.js";

/** What a backward sweep asks of a cost, and tells it. */
export interface AdjointListener {
  /** A point of the rule in time: the cost gains weight·L(t, u), and out += weight·∂L/∂u. */
  running(t: number, u: Vector, weight: number, out: Vector): void;
  /** If the storage or a term changes by δ at (t, u), the cost changes by factor·multiplierᵀδ. */
  sensitivity(operator: Operator, t: number, u: Vector, factor: number, multiplier: Vector): void;
}

export interface TakenStep extends Step {
  /** The length of the step before it; 0 for the first. */
  readonly previousDt: number;
}

/** The exact transpose of a stepper's fixed steps. It integrates a running cost as it would a reaction. */
export interface AdjointStepper {
  /** The share of a step that its rule in time puts on the step's end: 1 for implicit Euler, 0 for explicit. */
  readonly endShare: number;
  /** Comes before each sweep, which then takes every step from the last to the first. */
  reset(): void;
  /**
   * Turns `costate` from the derivative of the cost by `next` into that by `u`. Returns the multiplier of the
   * step's equations, which approximates the adjoint state and is good until the next call.
   */
  retreat(step: TakenStep, costate: Vector, listener: AdjointListener): Vector;
}
