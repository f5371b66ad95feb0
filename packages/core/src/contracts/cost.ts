import type { Expr } from "@morphogen/expr";
import type { Vector } from "@morphogen/wasm";
import type { Awaitable, Contribution, SlotContext } from "./contribution.js";
import type { Problem, ReportValues, StudyResult } from "./study.js";
import type { System } from "./system.js";

/** A state of a run, at a time that a cost has asked for. */
export interface CostSample {
  readonly t: number;
  readonly u: Vector;
  /** The values of the formulas that the cost has asked for. */
  readonly observed: ReportValues;
  readonly parameters: Readonly<Record<string, number>>;
  /** The parameters from which the present search set out. */
  readonly origin: Readonly<Record<string, number>>;
}

/** What a term has seen of one run. */
export interface CostRecord {
  /** At each of its times. */
  readonly observed: readonly ReportValues[];
  readonly residuals: readonly number[];
}

/** A cost that is the sum of the squares of its residuals. It throws `SolveError` to reject a run. */
export interface CostTerm {
  /** In ascending order. A steady problem has one time, 0. */
  readonly times: readonly number[];
  /** The residuals at `times[index]`. Their number must not depend on the state. */
  residuals?(sample: CostSample, index: number): ArrayLike<number>;
  /** The residuals that need the whole run, such as that of a frequency. */
  overall?(observed: readonly ReportValues[]): ArrayLike<number>;
  /** Its residuals are a penalty and not measurements, so they say nothing of the noise. */
  readonly penalty?: boolean;
  /** It changes in steps, so it has no gradient and can only be scanned. */
  readonly stepped?: boolean;
  /** `residuals` never looks at `u` itself, so an adjoint can differentiate it through what is observed. */
  readonly observesOnly?: boolean;
  /** Compares the best run with the data. */
  compare?(record: CostRecord): Pick<StudyResult, "plots" | "tilings" | "results">;
}

export interface CostContext extends SlotContext {
  readonly problem: Problem;
  readonly system: System;
  /** The parameters that are sought. */
  readonly unknowns: readonly string[];
  /** The run starts from the cost's own `targets`, so the initial state is the target as the scheme holds it. */
  readonly startsFromTargets: boolean;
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
  /** The species that it takes as a stationary target, each with the file of its values. */
  targets?(options: Options): Readonly<Record<string, { readonly file: string; readonly field?: string }>>;
  create(context: CostContext, options: Options): Awaitable<CostTerm>;
  /** The same cost as integrals, which is how the `control` study needs it. */
  integrals?(formula: CostFormula, options: Options): readonly IntegralCost[];
}
