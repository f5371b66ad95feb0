import type { Contribution } from "./contribution.js";

export interface Iterate {
  readonly point: Float64Array;
  readonly cost: number;
  /** In the objective's inner product: a change s of the point changes the cost by Σ weight·gradient·s. */
  readonly gradient: Float64Array;
}

/** A smooth cost on a box, with the inner product Σ weight·a·b. */
export interface Objective {
  readonly weights: Float64Array;
  /** Infinite where there is no bound. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The gradient only approximates that of the cost. What is sought is then where it vanishes. */
  readonly inexact?: boolean;
  /**
   * Gives nothing where the model cannot be solved. The iterate takes `point` over.
   * @param ceiling A trial that costs more will be dropped, so its gradient may be left at 0.
   */
  evaluate(point: Float64Array, ceiling?: number): Promise<Iterate | undefined>;
}

export interface Optimiser<Options = unknown> extends Contribution<Options> {
  /** Ever better iterates within the bounds. The caller decides when to stop; it ends only if it is stuck. */
  descend(objective: Objective, start: Iterate, options: Options): AsyncIterable<Iterate>;
}
