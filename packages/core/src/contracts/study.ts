import type { Expr } from "@morphogen/expr";
import type { Domain } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import type { KeyPath } from "../errors.js";
import type { AdaptSettings } from "./adaptivity.js";
import type { Awaitable, Choice, Contribution, Json, SlotContext } from "./contribution.js";
import type { Discretisation } from "./discretisation.js";
import type { Snapshot, Step, TimeIntegrator, TimeSettings } from "./integrator.js";
import type { Job, JobResult, Journal } from "./jobs.js";
import type { InputField, Model, ModelBindings, Species } from "./model.js";
import type { FieldSource, Plot, Summary, Table, Tiling, Writer } from "./output.js";
import type { ExtensionPoint, ExtensionPoints, Slot } from "./plugin.js";
import type { Services } from "./services.js";
import type { System } from "./system.js";

/** A model file after resolution: every name is known and every choice is made. */
export interface Problem {
  readonly title?: string;
  readonly seed: number;
  readonly model: Model;
  readonly bindings: ModelBindings;
  readonly domain: Domain;
  /** Parameter → the domain or option that it is built into. Changing one needs `vary`, and not `setParameters`. */
  readonly fixedParameters: ReadonlyMap<string, string>;
  /** The same for the reports alone, as in a coordinate of `at`. */
  readonly fixedInReports: ReadonlySet<string>;
  readonly discretisation: Choice<Discretisation>;
  /** Absent for a steady problem. */
  readonly time?: TimeSettings & { readonly integrator: Choice<TimeIntegrator> };
  readonly adapt?: AdaptSettings;
  readonly study: Choice<Study>;
  /** The model file with its choices filled in, so that it runs from any folder. */
  text(): string;
  /** For a contribution that the model file names at these keys. */
  contextAt(path: KeyPath): SlotContext;
  /** Reads a file that the model names at these keys, with the reader that its extension calls for. */
  readField(path: KeyPath, request: Omit<FieldSource, "bytes" | "domain">): Promise<InputField>;
  readonly output: { readonly every?: number; readonly writers: readonly Writer[] };
}

/** Numbers that a study adds to what reports can name, such as `growth`. */
export type ReportValues = Readonly<Record<string, number>>;

/** Where reports are taken. `parameters` tells them of changed ones. */
export interface ReportPoint {
  readonly t: number;
  readonly u: Vector;
  readonly parameters?: ReportValues;
}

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
  /** Starts again from a copy of this state, under the present parameters. That saves setting up its solvers. */
  rewind(initial: Vector): void;
  /** Frees its memory, `state` included. */
  dispose(): void;
}

export interface StartOptions {
  /** In place of the system's initial state. It is copied. */
  readonly initial?: Vector;
  /** For a run on the side, whose warnings would only mislead. */
  readonly quiet?: boolean;
  /** Sees each accepted step. */
  onStep?(step: Step): void;
}

/** A part of a run with a system of its own. Its span is the `time` of the problem that was discretised. */
export interface Segment {
  readonly system: System;
  /** In place of the system's initial state. */
  readonly initial?: Vector;
  /** All that `restore` needs to make the same system again. Checkpoints hold it. */
  readonly memento?: Snapshot;
}

/** Supplies the parts of a run, one after another. The run disposes of each system but the last. */
export interface Segments {
  /** The first segment, or the one that follows a run which has reached the end of its own. */
  next(previous?: Run): Awaitable<Segment>;
  restore(memento: Snapshot): Awaitable<Segment>;
}

export interface StudyCheckpoint {
  /** With `--resume`, what the earlier call saved last. */
  readonly saved?: Snapshot;
  save(snapshot: Snapshot): Promise<void>;
}

/** No solution passes a pole of a rate, such as u = −K in u/(K + u). A long step or a Newton correction can. */
export interface Poles {
  /** Whether a state is at a pole or beyond, anywhere. */
  reached(t: number, u: Vector): boolean;
  /** The denominator that has changed its sign by more than noise, if any has. */
  passed(t: number, u: Vector): string | undefined;
}

export interface StudyContext {
  readonly problem: Problem;
  readonly services: Services;
  readonly signal?: AbortSignal;
  /** A study of many jobs does only those whose number leaves `index` when divided by `count`. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** The model file with some keys changed, for `services.jobs`. */
  job(id: number, changes: Readonly<Record<string, Json>>): Job;
  runJob(job: Job): Promise<JobResult>;
  /** With `--resume` it has the entries of the earlier call. It refuses those of another model. */
  openJournal(): Promise<Journal>;
  /** Likewise for work that is not in parts. `free` names the study's keys that may differ on `--resume`. */
  openCheckpoint(free: readonly string[]): Promise<StudyCheckpoint>;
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
  /** The poles of the model's rates, as seen from a state. */
  polesAround(system: System, t: number, u: Vector): Poles;
  /** Starts a run that writes nothing. If the system's parameters were changed, `problem` must have them too. */
  start(system: System, problem?: Problem, options?: StartOptions): Run;
  /** The reports on a state, without writing anything. `values` also tells them of changed parameters. */
  evaluateReports(system: System, t: number, u: Vector, values?: ReportValues): ReportValues;
  /** out += Σ weight·∂report/∂u. Throws `InputError` for a report that has no such derivative. */
  addReportGradient(system: System, at: ReportPoint, weights: ReportValues, out: Vector): void;
  /** Runs `problem.time` to its end, with reports, frames and checkpoints. */
  simulate(system: System | Segments, problem?: Problem): Promise<Run>;
  /** Evaluates the reports on a state and writes it out. The last call gives the final values. */
  record(system: System, t: number, u: Vector, values?: ReportValues): Promise<void>;
}

export interface StudyResult {
  /** They go under `results` in the summary. */
  readonly results?: Readonly<Record<string, Json>>;
  readonly tables?: readonly Table[];
  readonly plots?: readonly Plot[];
  readonly tilings?: readonly Tiling[];
  /** Why the study has failed, although it has something to show. */
  readonly failure?: string;
  /** What was done in jobs, for the summary. */
  readonly work?: Omit<Summary["stats"], "seconds">;
  /** Other files for the result folder, by name. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
}

/** A field that a study adds to the model, such as a control: a species without transport or reaction. */
export interface StudySpecies {
  readonly name: string;
  /** Where the study's options name it. */
  readonly key: KeyPath;
  /** As under `species`, where they are checked. */
  readonly region?: unknown;
  readonly uniform?: unknown;
}

export interface Study<Options = unknown> extends Contribution<Options> {
  /** The names that it passes to `record`. */
  readonly reportNames?: readonly string[];
  /** For a study that only runs another, or the default one. The reports and `expect` then belong to those runs. */
  delegate?(options: Options): Slot | undefined;
  /** It follows `problem.adapt`. The core refuses that key under any other study. With "once", one mesh serves all times. */
  readonly adapts?: boolean | "once";
  /** It is asked before any name has a meaning, so its keys have not been checked. */
  species?(keys: Readonly<Record<string, unknown>>): readonly StudySpecies[];
  /** Fields that it finds beside the species. They join the model, but only reports may name them. */
  fields?(species: readonly Species[], options: Options): readonly Species[];
  /** Restates its own species for a discretisation that could not treat them as they are. */
  suit?(model: Model, discretisation: Discretisation, options: Options): Model;
  /** Throws `InputError` for a problem that it cannot study, before any work is done. */
  check?(problem: Problem, options: Options): void;
  /** Reads and checks the study's own files, and solves nothing. It serves `check`, and tells a job what to carry. */
  rehearse?(context: StudyContext, options: Options): Promise<void>;
  run(context: StudyContext, options: Options): Awaitable<StudyResult>;
}
