import type { Expr } from "@morphogen/expr";
import type { Vector } from "@morphogen/wasm";
import type { Awaitable, Contribution, SlotContext } from "./contribution.js";
import type { Plot } from "./output.js";
import type { Problem, ReportValues } from "./study.js";
import type { System } from "./system.js";

/** A state of a run, at a time that a cost has asked for. */
export interface CostSample {
  readonly t: number;
  readonly u: Vector;
  /** The values of the formulas that the cost has asked for. */
  readonly observed: ReportValues;
  readonly parameters: Readonly<Record<string, number>>;
}

/** A cost that is the sum of the squares of its residuals. */
export interface CostTerm {
  /** In ascending order. A steady problem has one time, 0. */
  readonly times: readonly number[];
  /** The residuals at `times[index]`. Their number must not depend on the state. */
  residuals(sample: CostSample, index: number): ArrayLike<number>;
  /** Its residuals are a penalty and not measurements, so they say nothing of the noise. */
  readonly penalty?: boolean;
  /** Compares the best run with the data, given what was observed at each of `times`. */
  plots?(observed: readonly ReportValues[]): readonly Plot[];
}

export interface CostContext extends SlotContext {
  readonly problem: Problem;
  readonly system: System;
  /** The parameters that are sought. */
  readonly unknowns: readonly string[];
}

/** A cost that is the integral of a formula over a region, and so has an exact gradient. */
export interface IntegralCost {
  /** Integrated over time as well, or taken at the end. In a steady problem they are the same. */
  readonly when: "running" | "terminal";
  readonly integrand: Expr;
  readonly region: string;
}

/** Resolves the option `key` as a formula in the names of the model. */
export type CostFormula = (text: string | number, key: string) => Expr;

export interface CostFunctional<Options = unknown> extends Contribution<Options> {
  /** Formulas, as under `report`, that its samples must carry. */
  observes?(options: Options): Readonly<Record<string, string | number>>;
  create(context: CostContext, options: Options): Awaitable<CostTerm>;
  /** The same cost as integrals, which is how the `control` study needs it. */
  integrals?(formula: CostFormula, options: Options): readonly IntegralCost[];
}
