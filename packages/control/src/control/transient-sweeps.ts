import {
  InputError,
  type AdjointStepper,
  type Pauses,
  type Problem,
  type Run,
  type Snapshot,
  type StepController,
  type Stepper,
  type StudyContext,
  type System,
} from "@morphogen/core";
import { copy } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { Sweeps, Tally } from "./tally.js";
import type { TimeLevels } from "./time-levels.js";

type Time = NonNullable<Problem["time"]>;

const STORED_BYTES = 2 ** 28;
const INTEGRATOR = ["time", "integrator"];

/** All that a stretch of steps needs to be taken again. */
interface Checkpoint {
  readonly first: number;
  readonly state: Float64Array;
  readonly stepper?: Snapshot;
}

/** After an interruption a run still takes one slice of steps at each call, and only then throws. */
async function advanceRegardless(run: Run, to: number, signal?: AbortSignal): Promise<void> {
  for (;;) {
    const before = run.t;
    try {
      return await run.advance(to);
    } catch (error) {
      if (!signal?.aborted || run.t === before) throw error;
    }
  }
}

/** Steps forwards, keeping a checkpoint for each stretch; then takes each stretch again and retreats through it. */
export class TransientSweeps implements Sweeps {
  readonly durations: readonly number[];
  private readonly time: Time;
  private readonly stepper: Stepper;
  private readonly controller: StepController;
  private readonly adjoint: AdjointStepper;
  private readonly initial: Vector;
  private readonly costate: Vector;
  /** The states of one stretch, from its start to its end. */
  private readonly window: readonly Vector[];

  constructor(
    private readonly context: StudyContext,
    private readonly system: System,
    given: Time,
    private readonly levels: TimeLevels,
    private readonly pauses: Pauses,
    stretch = Math.max(
      Math.floor(STORED_BYTES / (8 * system.size)),
      Math.ceil(Math.sqrt(levels.lengths.length)),
    ),
  ) {
    const { services } = context;
    // The automatic choice may change its method on the way, which would make the cost jump.
    const integrator =
      given.integrator.contribution.name === "auto"
        ? context.choose("integrators", "sdirk4", [])
        : given.integrator;
    const time = (this.time = { ...given, integrator });
    const initial = (this.initial = context.initialState(system));
    const setting = { system, time, initial, services, arena: system.arena.child() };
    this.stepper = integrator.contribution.create(setting, integrator.options);
    if (!this.stepper.adjoint) {
      throw new InputError(
        `The integrator "${integrator.contribution.name}" has no adjoint in this form. Use "implicit-euler", "crank-nicolson", "sbdf2" or "rk4".`,
        { path: INTEGRATOR },
      );
    }
    this.adjoint = this.stepper.adjoint();
    this.controller = services.stepControl.create(this.stepper, setting);
    this.durations = levels.weights(this.adjoint.endShare);
    this.costate = system.arena.vector(system.size);
    this.window = Array.from({ length: Math.min(stretch, levels.lengths.length) + 1 }, () =>
      system.arena.vector(system.size),
    );
  }

  async differentiate(tally: Tally, onAdjoint?: (step: number, adjoint: Vector) => void): Promise<void> {
    const { stepper, window, costate, levels } = this;
    const { times, lengths } = levels;
    const stretch = window.length - 1;
    const checkpoints: Checkpoint[] = [];
    let reached = this.initial;
    stepper.reset?.();
    for (let first = 0; first < lengths.length; first += stretch) {
      copy(reached, window[0]);
      checkpoints.push({ first, state: reached.values.slice(), stepper: stepper.save?.() });
      reached = await this.advance(first);
    }

    costate.values.fill(0);
    tally.terminal(this.time.end, reached, costate);
    this.adjoint.reset();
    for (const { first, state, stepper: snapshot } of checkpoints.toReversed()) {
      if (first + stretch < lengths.length) {
        window[0].values.set(state);
        if (snapshot) stepper.restore?.(snapshot);
        await this.advance(first);
      }
      for (let n = Math.min(first + stretch, lengths.length) - 1; n >= first; n--) {
        const step = {
          t: times[n],
          dt: lengths[n],
          previousDt: lengths[n - 1] ?? 0,
          u: window[n - first],
          next: window[n - first + 1],
        };
        const multiplier = this.adjoint.retreat(step, costate, tally);
        onAdjoint?.(n, multiplier);
        await this.pauses.take();
      }
    }
  }

  async *states(times: readonly number[], shown: System): AsyncIterable<readonly [number, Vector]> {
    const { context, time } = this;
    const run = context.start(shown, { ...context.problem, time }, { quiet: true });
    for (const t of times) {
      await advanceRegardless(run, t, context.signal);
      yield [t, run.stateAt(t)];
    }
  }

  /** Fills the window from its first state, and returns its last. */
  private async advance(first: number): Promise<Vector> {
    const { window, levels } = this;
    const count = Math.min(window.length - 1, levels.lengths.length - first);
    for (let index = 0; index < count; index++) {
      this.controller.step(levels.times[first + index], window[index], window[index + 1], this.time.end);
      await this.pauses.take();
    }
    return window[count];
  }
}
