import type { Vector } from "@morphogen/wasm";
import type { Step } from "./integrator.js";
import type { Operator, Term } from "./system.js";

/** What a backward sweep asks of a cost, and tells it. */
export interface AdjointListener {
  /** A point of the rule in time: the cost gains weight·L(t, u), and out += weight·∂L/∂u. */
  running(t: number, u: Vector, weight: number, out: Vector): void;
  /** If the storage or a term changes by δ at (t, u), the cost changes by factor·multiplierᵀδ. */
  sensitivity(operator: Operator, t: number, u: Vector, factor: number, multiplier: Vector): void;
  /** Does the work of `sensitivity` and adds factor·(∂F/∂u)ᵀ·multiplier to `out`, where one pass gives both. */
  pullBack?(operator: Operator, t: number, u: Vector, factor: number, multiplier: Vector, out: Vector): void;
}

export interface TakenStep extends Step {
  /** The length of the step before it; 0 for the first. */
  readonly previousDt: number;
}

/** The exact transpose of a stepper's fixed steps. It integrates a running cost as it would a reaction. */
export interface AdjointStepper {
  /** The share of a step that its rule in time puts on the step's end: 1 for implicit Euler, 0 for explicit. */
  readonly endShare: number;
  /** How far through its step the multiplier stands for the adjoint state. @defaultValue 1 − endShare */
  readonly multiplierShare?: number;
  /** Given where a step is S(end) − S(start) = dt·Σ (θ·F(end) + (1 − θ)·F(start)): the θ of each term. */
  readonly endShareOf?: (term: Term) => number;
  /** Comes before each sweep, which then takes every step from the last to the first. */
  reset(): void;
  /**
   * Turns `costate` from the derivative of the cost by `next` into that by `u`. Returns the multiplier of the
   * step's equations, which approximates the adjoint state and is good until the next call.
   */
  retreat(step: TakenStep, costate: Vector, listener: AdjointListener): Vector;
}
