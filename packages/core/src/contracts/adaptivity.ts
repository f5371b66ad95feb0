import type { RefinementRule } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import type { Awaitable, Choice, Contribution } from "./contribution.js";
import type { DiagnosticContext } from "./diagnostic.js";

/** The error of one species, and where it lies. */
export interface ErrorEstimate {
  readonly species: string;
  /** The squared indicator of each simplex of the species' region. The estimate is the root of their sum. */
  readonly squares: Float64Array;
  /** The size of the species in the norm of the estimate, for a relative tolerance. */
  readonly norm: number;
  /** The terms whose squares add up to that of the estimate, by name. */
  readonly parts?: Readonly<Record<string, number>>;
}

export interface EstimatorContext extends DiagnosticContext {
  readonly t: number;
  readonly u: Vector;
  /** du/dt by the semi-discrete equations; 0 in a steady problem. */
  readonly rate: Vector;
}

/** Estimates the error that a discretisation makes in space. */
export interface Estimator<Options = unknown> extends Contribution<Options> {
  /** The names of the discretisations that it is for. The first estimator that suits one is its default. */
  readonly suits: readonly string[];
  /** A species that is left out does not steer the mesh. */
  estimate(context: EstimatorContext, options: Options): Awaitable<readonly ErrorEstimate[]>;
}

/** `conservative` keeps the total of each species; `nodal` interpolates. */
export type TransferMethod = "conservative" | "nodal";

/** The key `adapt`, resolved. */
export interface AdaptSettings {
  readonly tolerance: number;
  readonly relative: number;
  /** Where each interval with a mesh of its own ends. The last is the end of the run; a steady problem has none. */
  readonly times: readonly number[];
  /** At how many evenly spaced times of an interval the error is estimated, the last at its end. */
  readonly checks: number;
  readonly estimator: Choice<Estimator>;
  readonly marking: "maximum" | "equidistribution" | "dorfler";
  readonly fraction?: number;
  readonly refinement: RefinementRule;
  readonly transfer: TransferMethod;
  readonly maxTrials: number;
  readonly maxCells: number;
}
