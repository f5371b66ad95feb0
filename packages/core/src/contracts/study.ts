import type { Expr } from "@morphogen/expr";
import type { Domain } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import type { KeyPath } from "../errors.js";
import type { Awaitable, Choice, Contribution, Json } from "./contribution.js";
import type { Discretisation } from "./discretisation.js";
import type { Step, TimeIntegrator, TimeSettings } from "./integrator.js";
import type { Model, ModelBindings } from "./model.js";
import type { Plot, Table, Writer } from "./output.js";
import type { ExtensionPoint, ExtensionPoints, Slot } from "./plugin.js";
import type { Services } from "./services.js";
import type { System } from "./system.js";

/** A model file after resolution: every name is known and every choice is made. */
export interface Problem {
  readonly title?: string;
  readonly model: Model;
  readonly bindings: ModelBindings;
  readonly domain: Domain;
  /** Parameters that went into the domain. Changing one needs `vary`, and not `setParameters`. */
  readonly domainParameters: readonly string[];
  readonly discretisation: Choice<Discretisation>;
  /** Absent for a steady problem. */
  readonly time?: TimeSettings & { readonly integrator: Choice<TimeIntegrator> };
  readonly study: Choice<Study>;
  readonly output: { readonly every?: number; readonly writers: readonly Writer[] };
}

/** Numbers that a study adds to what reports can name, such as `growth`. */
export type ReportValues = Readonly<Record<string, number>>;

/** A time run that can be taken forward in parts. */
export interface Run {
  readonly system: System;
  readonly t: number;
  /** The last good state. The vector changes from step to step. */
  readonly state: Vector;
  /** Whether it has reached its end, or stopped early because it is stationary. */
  readonly finished: boolean;
  /** Steps until `t` reaches `to`, yielding to the event loop now and then. Throws `SolveError`. */
  advance(to: number): Promise<void>;
  /** The state at a time within the last step. The vector is good until the next call. */
  stateAt(t: number): Vector;
  /** Says that the state or the parameters were changed from outside. */
  disturbed(): void;
}

export interface StartOptions {
  /** In place of the system's initial state. It is copied. */
  readonly initial?: Vector;
  /** For a run on the side, whose warnings would only mislead. */
  readonly quiet?: boolean;
  /** Sees each accepted step. */
  onStep?(step: Step): void;
}

export interface StudyContext {
  readonly problem: Problem;
  readonly services: Services;
  readonly signal?: AbortSignal;
  /** Resolves the same file again with some keys changed; `time.step` is one such key. */
  vary(changes: Readonly<Record<string, Json>>): Promise<Problem>;
  /** Resolves one of the study's options as a formula in the names of the model. `key` is relative to the slot. */
  formula(text: string | number, key: KeyPath): Expr;
  /** Finds a contribution and checks its options. `key` is where the study's own options name it. */
  choose<Point extends ExtensionPoint>(
    point: Point,
    slot: Slot,
    key: KeyPath,
  ): Choice<ExtensionPoints[Point]>;
  /** Dispose of the system's arena when it is no longer needed. */
  discretise(problem?: Problem): Promise<System>;
  /** The initial state, in the system's arena. Throws `InputError` if it is not finite. */
  initialState(system: System): Vector;
  /** Starts a run that writes nothing. */
  start(system: System, problem?: Problem, options?: StartOptions): Run;
  /** The reports on a state, without writing anything. */
  evaluateReports(system: System, t: number, u: Vector, values?: ReportValues): ReportValues;
  /** Runs `problem.time` to its end, with reports, frames and checkpoints. */
  simulate(system: System, problem?: Problem): Promise<Run>;
  /** Evaluates the reports on a state and writes it out. The last call gives the final values. */
  record(system: System, t: number, u: Vector, values?: ReportValues): Promise<void>;
}

export interface StudyResult {
  /** They go under `results` in the summary. */
  readonly results?: Readonly<Record<string, Json>>;
  readonly tables?: readonly Table[];
  readonly plots?: readonly Plot[];
  /** Other files for the result folder, by name. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
}

export interface Study<Options = unknown> extends Contribution<Options> {
  /** The names that it passes to `record`. */
  readonly reportNames?: readonly string[];
  /** Throws `InputError` for a problem that it cannot study, before any work is done. */
  check?(problem: Problem, options: Options): void;
  run(context: StudyContext, options: Options): Awaitable<StudyResult>;
}
