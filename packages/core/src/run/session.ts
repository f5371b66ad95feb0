import type { Expr } from "@morphogen/expr";
import type { Arena, Vector } from "@morphogen/wasm";
import type { Scope, ScopeOptions } from "../container/scope.js";
import type {
  Choice,
  ExtensionPoint,
  ExtensionPoints,
  Slot,
  Frame,
  Job,
  JobResult,
  Journal,
  Json,
  Pilot,
  Poles,
  Problem,
  ReportPoint,
  ReportValues,
  Segment,
  Segments,
  Services,
  StartOptions,
  StudyCheckpoint,
  StudyContext,
  System,
} from "../contracts/index.js";
import { SILENCE } from "../container/default-services.js";
import { InputError, type KeyPath } from "../errors.js";
import { refuseUntreated, shockProneSpecies } from "../features.js";
import { resolveProblem, type ResolvedProblem } from "../resolve/problem.js";
import { applyChanges } from "../source/changes.js";
import { atKey } from "../source/format-error.js";
import { breakpointsOf } from "./breakpoints.js";
import { openStudyCheckpoint } from "./checkpoint.js";
import type { DiffusivityGuard } from "./diffusivity-guard.js";
import { runJob } from "./job.js";
import { openJournal, type JournalSource } from "./journal.js";
import { Recorder, type FolderSource } from "./recorder.js";
import { rootAdvice } from "./root-advice.js";
import { Simulation, type Leg } from "./simulation.js";
import { freeParameters, Steering } from "./steering.js";
import { StepCount } from "./step-count.js";
import { TimeRun } from "./time-run.js";
import { undefinedTermAdvice } from "./term-advice.js";
import { Watch } from "./watch.js";

const SCHEME = ["discretisation"];

export interface SessionOptions {
  /** Without it nothing is written. */
  readonly folder?: FolderSource;
  /** Go on from the folder's checkpoint. */
  readonly resume?: boolean;
  /** Aborting it stops the run at its last good state, with a checkpoint. */
  readonly signal?: AbortSignal;
  /** Do only this part of a sweep. `index` counts from 0. */
  readonly shard?: StudyContext["shard"];
  /** The journals of other parts, whose runs are then not done again. */
  readonly merge?: readonly JournalSource[];
  readonly pilot?: Pilot;
}

/** A model file, resolved, with all that is needed to resolve it again. */
export interface Loaded {
  readonly scope: Scope;
  readonly data: unknown;
  readonly file?: string;
  readonly problem: ResolvedProblem;
  /** The plugins and services of the call, without the model's own. */
  readonly surroundings: ScopeOptions;
}

function timeOf({ time }: Problem): NonNullable<Problem["time"]> {
  if (!time) throw new InputError('This study needs "time", with an end.', { path: ["study"] });
  return time;
}

/** What a study works with during one call. */
export class Session implements StudyContext {
  readonly problem: ResolvedProblem;
  readonly services: Services;
  readonly signal?: AbortSignal;
  readonly recorder: Recorder;
  readonly choices: Record<string, string>;
  readonly steps = new StepCount();
  unknowns = 0;
  steering?: Steering;
  private readonly arena: Arena;
  private readonly watches = new WeakMap<System, Watch>();
  private last?: { readonly system: System; readonly t: number; readonly u: Vector };
  /** Systems of past segments, kept while they may hold the final frame. */
  private retired: System[] = [];

  constructor(
    private readonly loaded: Loaded,
    private readonly options: SessionOptions,
  ) {
    this.problem = loaded.problem;
    this.services = loaded.scope.services;
    this.arena = this.services.memory.open();
    this.signal = options.signal;
    this.recorder = new Recorder(this.problem, options.folder);
    this.choices = { study: this.problem.study.contribution.name };
  }

  /** Shows the problem to the pilot, which may then steer. */
  async board(pilot: Pilot): Promise<void> {
    const { problem, recorder } = this;
    if (!(await pilot.begin(problem, freeParameters(problem)))) return;
    const guardOf = (system: System): DiffusivityGuard => this.watch(system).guard;
    this.steering = new Steering({ pilot, problem, recorder, guardOf });
  }

  /** Frees every system and state, for the next run on the same memory. */
  dispose(): void {
    this.arena.dispose();
  }

  /** The state that was recorded last. */
  finalFrame(): Frame | undefined {
    const { last, recorder } = this;
    return (
      last && {
        index: recorder.rows.length - 1,
        t: last.t,
        pieces: last.system.fields.display(last.t, last.u),
      }
    );
  }

  /** The message of a failed solve, with what the last recorded state says of its cause. */
  explain({ message, cause }: Error): string {
    const { last } = this;
    if (!last || cause !== undefined || this.signal?.aborted) return message;
    const { system, t, u } = last;
    const advice =
      rootAdvice(this.watch(system).problem.model, system, t, u) ?? undefinedTermAdvice(system, t, u);
    return advice === undefined ? message : `${message} ${advice}`;
  }

  vary(changes: Readonly<Record<string, Json>>): Promise<Problem> {
    const { scope, data, file } = this.loaded;
    return resolveProblem(scope, applyChanges(data, changes), file);
  }

  get shard(): StudyContext["shard"] {
    return this.options.shard;
  }

  job(id: number, changes: Readonly<Record<string, Json>>): Job {
    return { id, description: applyChanges(this.loaded.data, changes) as Json, file: this.loaded.file };
  }

  runJob(job: Job): Promise<JobResult> {
    return runJob(job, { ...this.loaded.surroundings, signal: this.signal });
  }

  openJournal(): Promise<Journal> {
    // Unlike a checkpoint, a journal holds finished results, which depend on these keys too.
    const { report, expect, time } = this.loaded.data as Record<string, unknown>;
    const more = Object.entries({ report, expect, time }).map(
      ([key, value]) => [key, JSON.stringify(value ?? null)] as const,
    );
    return openJournal(
      () => this.recorder.folder(),
      { ...this.problem.fingerprint(), ...Object.fromEntries(more) },
      this.options,
    );
  }

  async openCheckpoint(free: readonly string[]): Promise<StudyCheckpoint> {
    const keys = Object.entries({
      ...this.problem.fingerprint(),
      "time.end": String(this.problem.time?.end),
    });
    const fixed = keys.filter(([key]) => !free.some((own) => `${key}.`.startsWith(`study.${own}.`)));
    return openStudyCheckpoint(
      await this.recorder.folder(),
      Object.fromEntries(fixed),
      this.options.resume ?? false,
    );
  }

  formula(text: string | number, key: KeyPath): Expr {
    return this.problem.formula(text, ["study", ...key]);
  }

  choose<Point extends ExtensionPoint>(
    point: Point,
    slot: Slot,
    key: KeyPath,
  ): Choice<ExtensionPoints[Point]> {
    return this.problem.choose(point, slot, ["study", ...key]);
  }

  async discretise(given: Problem = this.problem): Promise<System> {
    // A study makes its problems by `vary`, or by copying one with a part replaced.
    const problem = { ...this.problem, ...given };
    const system = await atKey(SCHEME, () => this.build(problem, problem.discretisation));
    this.watch(system, problem);
    // A fault in a report should show before any work is done.
    if (given === this.problem) this.watch(system).reporter();
    this.unknowns = Math.max(this.unknowns, system.size);
    this.announce("discretisation", system.description);
    return system;
  }

  initialState(system: System): Vector {
    return this.watch(system).initialState();
  }

  polesAround(system: System, t: number, u: Vector): Poles {
    return this.watch(system).polesAround(t, u);
  }

  start(system: System, problem: Problem = this.watch(system).problem, options: StartOptions = {}): TimeRun {
    const time = timeOf(problem);
    const watch = this.watch(system);
    const run = new TimeRun({
      system,
      time,
      initial: options.initial ? system.arena.vectorOf(options.initial) : this.initialState(system),
      services: options.quiet ? { ...this.services, logger: SILENCE } : this.services,
      signal: this.signal,
      breakpoints: time.step === undefined ? breakpointsOf(problem.model, problem.bindings, time) : [],
      check(step) {
        watch.accept(step);
        options.onStep?.(step);
      },
    });
    watch.begin(run.t, run.state);
    this.steps.include(run);
    const steps =
      time.step === undefined ? `tolerance ${time.tolerance.toExponential()}` : `step ${time.step}`;
    this.announce("integrator", `${run.stepper.description ?? time.integrator.contribution.name}; ${steps}`);
    return run;
  }

  simulate(subject: System | Segments, given?: Problem): Promise<TimeRun> {
    const single = "arena" in subject;
    const problem = { ...this.problem, ...(given ?? (single ? this.watch(subject).problem : {})) };
    const { steering } = this;
    const segments: Segments = single
      ? { next: () => ({ system: subject }), restore: () => ({ system: subject }) }
      : subject;
    const begin = ({ system, initial, memento }: Segment): Leg => ({
      run: this.start(system, single ? problem : undefined, {
        initial: steering?.initialState(system) ?? initial,
      }),
      reporter: this.watch(system).reporter(),
      memento,
    });
    return new Simulation({
      problem,
      time: timeOf(problem),
      scope: this.loaded.scope,
      recorder: this.recorder,
      steering,
      open: async (memento) => begin(await (memento ? segments.restore(memento) : segments.next())),
      follow: async ({ run, reporter }) => {
        const leg = begin(await segments.next(run));
        leg.reporter.restore(reporter.save());
        this.retire(run.system);
        return leg;
      },
      record: ({ system }, t, u) => this.record(system, t, u, steering?.parameters),
    }).complete(this.options.resume ?? false);
  }

  evaluateReports(system: System, t: number, u: Vector, values?: ReportValues): ReportValues {
    return this.watch(system).reporter().evaluate(t, u, values);
  }

  addReportGradient(system: System, at: ReportPoint, weights: ReportValues, out: Vector): void {
    this.watch(system).addReportGradient(at, weights, out);
  }

  async record(system: System, t: number, u: Vector, values?: ReportValues): Promise<void> {
    this.watch(system).checkOutput(t, u);
    const kept = this.last?.system === system ? this.last.u : system.arena.vector(system.size);
    kept.values.set(u.values);
    this.last = { system, t, u: kept };
    await this.recorder.record(t, this.evaluateReports(system, t, u, values), () =>
      system.fields.display(t, u),
    );
  }

  private async build(
    problem: ResolvedProblem,
    { contribution, options }: Problem["discretisation"],
  ): Promise<System> {
    const { model, bindings, domain, time } = problem;
    const discretise = (slot: Slot): Promise<System> => {
      const other = problem.choose("discretisations", slot, SCHEME);
      refuseUntreated(other.contribution, [], model, domain);
      return this.build(problem, other);
    };
    const surroundings = {
      services: this.services,
      arena: this.arena.child(),
      adaptive: problem.adapt !== undefined,
      slot: problem.contextAt(SCHEME),
      discretise,
    };
    const steepening = shockProneSpecies(model);
    if (steepening && !contribution.wraps && !contribution.capturesShocks?.(options)) {
      this.services.logger.warn(
        `${steepening.name} can form a shock, which this discretisation would leave oscillating, and perhaps in the wrong place. ` +
          'Give it some diffusion, or use "fvm", or "grid" with differences.',
      );
    }
    return contribution.discretise({ model, bindings, domain, time, ...surroundings }, options);
  }

  private retire(system: System): void {
    const all = [...this.retired, system];
    this.retired = all.filter((other) => other === this.last?.system);
    for (const other of all) if (other !== this.last?.system) other.arena.dispose();
  }

  private watch(system: System, problem = this.problem): Watch {
    const watch = this.watches.get(system) ?? new Watch(system, problem, this.services.logger);
    this.watches.set(system, watch);
    return watch;
  }

  /** Says the first choice of each kind; a study of many runs would otherwise repeat itself. */
  private announce(kind: string, description: string): void {
    if (kind in this.choices) return;
    this.choices[kind] = description;
    this.services.logger.info(`${kind}: ${description}`);
  }
}
