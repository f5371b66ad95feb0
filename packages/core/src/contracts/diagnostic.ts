import type { Expr } from "@morphogen/expr";
import type { Domain } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import type { Contribution } from "./contribution.js";
import type { Step } from "./integrator.js";
import type { Model, ModelBindings } from "./model.js";
import type { System } from "./system.js";

/** One number that follows a run. */
export interface Probe {
  value(t: number, u: Vector): number;
  /** Sees each accepted step. */
  accept?(step: Step): void;
  /** What it has learnt from the steps so far. A checkpoint stores these numbers and puts them back. */
  readonly memory?: Float64Array;
}

export interface DiagnosticContext {
  readonly system: System;
  readonly model: Model;
  readonly bindings: ModelBindings;
  readonly domain: Domain;
}

/** A function that reports can call, or a plain name if it has no arguments. */
export interface Diagnostic extends Contribution {
  readonly arity: number;
  /** Throws `InputError` if it cannot be taken of these arguments or on this system. */
  create(context: DiagnosticContext, args: readonly Expr[]): Probe;
}
