import { axpy, combine } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import type {
  Pilot,
  Problem,
  Run,
  Services,
  Snapshot,
  Step,
  StepController,
  Stepper,
  System,
} from "../contracts/index.js";
import { SolveError } from "../errors.js";
import { brief } from "../names.js";
import { atKeySync } from "../source/format-error.js";
import { blockNorms, evaluateTerms } from "../system/blocks.js";
import { Slices } from "./pauses.js";
import { hasReached } from "./schedule.js";
import { joinSnapshots, snapshotPart } from "./snapshots.js";

/** As a share of the span. */
const COINCIDENT = 1e-11;

export interface RunSetup {
  readonly system: System;
  readonly time: NonNullable<Problem["time"]>;
  /** The run takes this vector over. */
  readonly initial: Vector;
  readonly services: Services;
  readonly signal?: AbortSignal;
  /** Times, in ascending order, that a step chosen by tolerance must not pass over. */
  readonly breakpoints: readonly number[];
  /** Sees a step before it counts, and may stop the run with a `SolveError`. */
  check(step: Step): void;
}

/** The one run loop. */
export class TimeRun implements Run {
  readonly system: System;
  readonly time: RunSetup["time"];
  readonly stepper: Stepper;
  readonly controller: StepController;
  t: number;
  state: Vector;
  /** Accepted since this object was made. */
  steps = 0;
  stationary = false;
  disposed = false;
  private readonly arena: Arena;
  private previous: { t: number; state: Vector };
  private breakpoints: readonly number[];
  /** How many breakpoints lie behind. */
  private passed = 0;
  private scratch?: readonly [Vector, Vector];
  private readonly slices = new Slices();

  constructor(private readonly setup: RunSetup) {
    const { system, time, initial, services } = setup;
    const context = { system, time, initial, services, arena: (this.arena = system.arena.child()) };
    const { contribution, options } = time.integrator;
    this.system = system;
    this.time = time;
    this.breakpoints = setup.breakpoints;
    this.stepper = atKeySync(["time", "integrator"], () => contribution.create(context, options));
    this.controller = atKeySync(["time"], () => services.stepControl.create(this.stepper, context));
    this.t = time.start;
    this.state = initial;
    this.previous = { t: time.start, state: this.arena.vector(system.size) };
  }

  get finished(): boolean {
    return this.stationary || this.t >= this.time.end;
  }

  async advance(to: number): Promise<void> {
    while (!this.finished && !hasReached(this.t, to, this.time)) {
      this.stepSlice(to);
      await this.breathe();
    }
  }

  /** Steps towards `to` until it is reached, the slice is over, or the pilot wants its turn. */
  stepSlice(to: number, pilot?: Pilot): void {
    const { time } = this.setup;
    while (!this.finished && !hasReached(this.t, to, time)) {
      this.step(this.stopBefore(Math.min(to, time.end)));
      if (this.slices.over || pilot?.isDue(this.t)) return;
    }
  }

  /** Lets the event loop run if a slice is over, and throws if the run was cancelled. */
  async breathe(): Promise<void> {
    await this.slices.endIfOver();
    if (this.setup.signal?.aborted && !this.finished) {
      throw new SolveError(`Interrupted at t = ${brief(this.t)}. Run again with --resume to go on.`);
    }
  }

  disturbed(): void {
    this.stationary = false;
    this.stepper.reset?.();
    this.controller.reset();
  }

  setBreakpoints(breakpoints: readonly number[]): void {
    this.breakpoints = breakpoints;
    this.passed = 0;
  }

  rewind(initial: Vector): void {
    this.state.values.set(initial.values);
    this.t = this.previous.t = this.time.start;
    this.passed = 0;
    this.disturbed();
  }

  dispose(): void {
    this.disposed = true;
    const { initial } = this.setup;
    initial.arena.release(initial);
    this.arena.dispose();
  }

  /** The state at a time within the last step. */
  stateAt(t: number): Vector {
    const { system, previous } = this;
    if (hasReached(t, this.t, this.time)) return this.state;
    const [out, slope] = this.workVectors();
    const dt = this.t - previous.t;
    const s = (t - previous.t) / dt;
    const hooks = system.capabilities.stepHooks;
    if (hooks?.between) {
      hooks.between(previous.state, this.state, s, out);
      return out;
    }
    if (this.stepper.order <= 2 || !system.storage.identity) {
      combine(1 - s, previous.state, s, this.state, out);
      return out;
    }
    // A straight line would throw away the accuracy of a higher order, so this is Hermite's cubic.
    const blend = s * s * (3 - 2 * s);
    combine(1 - blend, previous.state, blend, this.state, out);
    evaluateTerms(system, previous.t, previous.state, slope);
    axpy(dt * s * (1 - s) ** 2, slope, out);
    evaluateTerms(system, this.t, this.state, slope);
    axpy(-dt * s * s * (1 - s), slope, out);
    return out;
  }

  save(): Snapshot {
    const run = {
      numbers: { t: this.t, stationary: Number(this.stationary) },
      vectors: { state: this.state.values.slice() },
    };
    return joinSnapshots({ run, stepper: this.stepper.save?.(), controller: this.controller.save() });
  }

  restore(snapshot: Snapshot): void {
    const { numbers, vectors } = snapshotPart(snapshot, "run");
    this.t = numbers.t;
    this.stationary = numbers.stationary === 1;
    this.state.values.set(vectors.state);
    this.stepper.restore?.(snapshotPart(snapshot, "stepper"));
    this.controller.restore(snapshotPart(snapshot, "controller"));
  }

  /** The next breakpoint on the way to `target`, unless it all but coincides with either end. */
  private stopBefore(target: number): number {
    const { breakpoints, time } = this;
    const margin = COINCIDENT * (time.end - time.start);
    while (breakpoints[this.passed] <= this.t + margin) this.passed++;
    return breakpoints[this.passed] < target - margin ? breakpoints[this.passed] : target;
  }

  private workVectors(): readonly [Vector, Vector] {
    const { arena } = this;
    const { size } = this.system;
    return (this.scratch ??= [arena.vector(size), arena.vector(size)]);
  }

  private step(stop: number): void {
    const { t, state: u } = this;
    const next = this.previous.state;
    const reached = this.controller.step(t, u, next, stop);
    const step = { t, dt: reached - t, u, next };
    this.setup.check(step);
    this.stationary = this.isStationary(step);
    this.previous = { t, state: u };
    this.t = reached;
    this.state = next;
    this.steps++;
  }

  private isStationary({ dt, u, next }: Step): boolean {
    const { system, time } = this.setup;
    const limit = time.stationary;
    if (limit === undefined) return false;
    const [change] = this.workVectors();
    combine(1, next, -1, u, change);
    const sizes = blockNorms(system, next);
    return blockNorms(system, change).every((norm, block) => norm <= limit * dt * sizes[block]);
  }
}
