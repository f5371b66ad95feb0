import type { Vector } from "@morphogen/wasm";
import type { Awaitable, Contribution } from "./contribution.js";
import type { StudyContext } from "./study.js";
import type { System } from "./system.js";

/** A state of a run, with its weight in the integrator's own rule in time. */
export interface CostSample {
  readonly t: number;
  readonly u: Vector;
  readonly weight: number;
  readonly last: boolean;
}

/** A cost that is the sum of its values at the samples of a run. */
export interface CostTerm {
  /** Times that the run must land on. */
  readonly times?: readonly number[];
  value(sample: CostSample): number;
  /** gradient += ∂value/∂u. */
  accumulateGradient(sample: CostSample, gradient: Vector): void;
}

export interface CostFunctional<Options = unknown> extends Contribution<Options> {
  create(system: System, context: StudyContext, options: Options): Awaitable<CostTerm>;
}
