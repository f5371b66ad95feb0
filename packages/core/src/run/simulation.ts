import type { Vector } from "@morphogen/wasm";
import type { Scope } from "../container/scope.js";
import type { Problem, Snapshot } from "../contracts/index.js";
import { InputError, SolveError } from "../errors.js";
import { brief } from "../names.js";
import type { ResolvedProblem } from "../resolve/problem.js";
import { checkSameModel, CHECKPOINT_FILE, decodeCheckpoint, encodeCheckpoint } from "./checkpoint.js";
import type { Recorder } from "./recorder.js";
import type { Reporter } from "./reporter.js";
import { divideSpan, hasReached, nextOutputTime, outputInterval } from "./schedule.js";
import { joinSnapshots, snapshotPart } from "./snapshots.js";
import type { Steering } from "./steering.js";
import type { TimeRun } from "./time-run.js";

const CHECKPOINT_MILLISECONDS = 2000;
/** Checkpoints are spaced so that they take no more than this share of a run. */
const CHECKPOINT_SHARE = 0.02;

/** One segment of a run, under way. */
export interface Leg {
  readonly run: TimeRun;
  readonly reporter: Reporter;
  readonly memento?: Snapshot;
}

export interface SimulationParts {
  readonly problem: ResolvedProblem;
  readonly time: NonNullable<Problem["time"]>;
  readonly scope: Scope;
  readonly recorder: Recorder;
  readonly steering?: Steering;
  /** The first leg, or the one that a checkpoint was taken in. */
  open(memento?: Snapshot): Promise<Leg>;
  follow(previous: Leg): Promise<Leg>;
  record(run: TimeRun, t: number, u: Vector): Promise<void>;
}

/** A run to its end, with output and checkpoints on the way. */
export class Simulation {
  private readonly every: number;
  /** A shortened last step is left out of checkpoints, so that a run with a later end takes the same steps. */
  private readonly lastKept: number;
  /** Set first of all by `complete`. */
  private leg!: Leg;
  private checkpointDue = performance.now() + CHECKPOINT_MILLISECONDS;

  constructor(private readonly parts: SimulationParts) {
    const { problem, time } = parts;
    this.every = outputInterval(problem, time);
    const steps = time.step === undefined ? undefined : divideSpan(time, time.step);
    this.lastKept = steps?.remainder ? time.start + steps.whole * (time.step ?? 0) : time.end;
  }

  async complete(resume: boolean): Promise<TimeRun> {
    const { time, scope, steering } = this.parts;
    if (!(resume && (await this.restore()))) {
      this.leg = await this.parts.open();
      await this.recordPresent();
    }
    try {
      await this.runTo(this.lastKept);
      await this.checkpoint();
      await this.runTo(time.end);
    } catch (error) {
      if (!SolveError.is(error)) throw error;
      await this.checkpoint();
      await this.recordPresent();
      throw error;
    } finally {
      scope.services.progress.finish();
    }
    if (this.leg.run.stationary) await this.recordPresent();
    steering?.pilot.arrive(steering.view(this.leg));
    return this.leg.run;
  }

  private get finished(): boolean {
    const { run } = this.leg;
    return run.stationary || run.t >= this.parts.time.end;
  }

  private async recordPresent(): Promise<void> {
    const { run } = this.leg;
    if (this.parts.recorder.rows.at(-1)?.[0] !== run.t) await this.parts.record(run, run.t, run.state);
  }

  private async runTo(stop: number): Promise<void> {
    const { time, scope, steering } = this.parts;
    let output = nextOutputTime(time, this.every, this.leg.run.t);
    while (!this.finished && !hasReached(this.leg.run.t, stop, time)) {
      if (this.leg.run.finished) this.leg = await this.parts.follow(this.leg);
      const { run } = this.leg;
      if (steering) {
        await steering.pilot.steer(steering.view(this.leg));
        await run.breathe();
      }
      run.stepSlice(Math.min(output, stop), steering?.pilot);
      while (hasReached(run.t, output, time)) {
        await this.parts.record(run, output, run.stateAt(output));
        output = output === time.end ? Number.MAX_VALUE : nextOutputTime(time, this.every, output);
      }
      scope.services.progress.update((run.t - time.start) / (time.end - time.start), `t = ${brief(run.t)}`);
      if (performance.now() > this.checkpointDue) await this.checkpoint();
      await run.breathe();
    }
  }

  private async checkpoint(): Promise<void> {
    const { time, problem, scope, recorder, steering } = this.parts;
    const { run, reporter, memento } = this.leg;
    const folder = await recorder.folder();
    if (!folder || steering?.altered || !hasReached(this.lastKept, run.t, time)) return;
    const began = performance.now();
    const series = { numbers: {}, vectors: { rows: Float64Array.from(recorder.rows.flat()) } };
    const snapshot = joinSnapshots({
      solution: run.save(),
      reports: reporter.save(),
      series,
      segment: memento,
    });
    const checkpoint = {
      fingerprint: problem.fingerprint(),
      columns: recorder.columns,
      warnings: scope.warnings,
      snapshot,
    };
    await folder.write(CHECKPOINT_FILE, encodeCheckpoint(checkpoint));
    const now = performance.now();
    this.checkpointDue = now + Math.max(CHECKPOINT_MILLISECONDS, (now - began) / CHECKPOINT_SHARE);
  }

  private async restore(): Promise<boolean> {
    const { time, problem, scope, recorder } = this.parts;
    const { logger } = scope.services;
    const bytes = await (await recorder.folder())?.read(CHECKPOINT_FILE);
    if (!bytes) {
      logger.info("There is no checkpoint, so the run starts from the beginning.");
      return false;
    }
    const { fingerprint, columns, warnings, snapshot } = decodeCheckpoint(bytes);
    checkSameModel(fingerprint, problem.fingerprint());
    const { run, reporter } = (this.leg = await this.parts.open(snapshotPart(snapshot, "segment")));
    run.restore(snapshotPart(snapshot, "solution"));
    if (!hasReached(time.end, run.t, time)) {
      throw new InputError(`The checkpoint is at t = ${brief(run.t)}, which is past this end.`, {
        path: ["time", "end"],
      });
    }
    for (const warning of warnings) logger.warn(warning);
    for (const name of reporter.restore(snapshotPart(snapshot, "reports"))) {
      logger.warn(
        `${name} was not followed before the restart, so it knows only the steps after t = ${brief(run.t)}.`,
      );
    }
    recorder.restore(columns, snapshotPart(snapshot, "series").vectors.rows);
    logger.info(`Resuming from t = ${brief(run.t)}.`);
    // With nothing left to do, the last frame is made again: it gives the final reports and pictures.
    if (this.finished) {
      if (recorder.rows.at(-1)?.[0] === run.t) recorder.rows.pop();
      await this.recordPresent();
    }
    return true;
  }
}
