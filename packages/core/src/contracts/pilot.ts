import type { Expr } from "@morphogen/expr";
import type { KeyPath } from "../errors.js";
import type { Piece } from "./fields.js";
import type { Table } from "./output.js";
import type { Problem, ReportValues } from "./study.js";

/** A parameter that is given as a number. */
export interface FreeParameter {
  readonly name: string;
  readonly value: number;
  /** Where the model file sets it, or would. */
  readonly key: KeyPath;
  /** It can change during a run. One that went into the domain, an option or only the initial state cannot. */
  readonly live: boolean;
}

/** A run between two steps. A change that is refused throws `InputError`, and leaves the run as it was. */
export interface LiveRun {
  readonly t: number;
  readonly steps: number;
  /** The rows that were recorded so far. */
  readonly series: Table;
  pieces(): readonly Piece[];
  reports(): ReportValues;
  /** A copy of the unknowns. */
  state(): Float64Array;
  setParameters(values: Readonly<Record<string, number>>): void;
  /** Adds a formula of x, y and z to a species. */
  add(species: string, amount: Expr): void;
}

/** Watches a run as it goes, and may hold it or change it. Watching and holding change none of its numbers. */
export interface Pilot {
  /** Comes before the study, which waits for it. Returns whether to steer the run that the study records. */
  begin(problem: Problem, parameters: readonly FreeParameter[]): Promise<boolean>;
  /** The `state` of an earlier run on the same mesh and scheme, to start from. */
  readonly initial?: Float64Array;
  /** Asked after each step: whether it wants its turn now. It gets one at each output time in any case. */
  isDue(t: number): boolean;
  /** The run waits for it. */
  steer(run: LiveRun): Promise<void>;
  /** The run has come to its end without a failure. */
  arrive(run: LiveRun): void;
  /** How long it has held the run on purpose. The summary does not count that time. */
  readonly idleSeconds: number;
}
