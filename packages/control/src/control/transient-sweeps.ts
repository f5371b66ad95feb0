import { InputError, type AdjointStepper, type Pauses, type Snapshot, type System } from "@morphogen/core";
import { copy, fill } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { Stepping } from "./stepping.js";
import type { Multipliers, Solution, Sweeps } from "./sweeps.js";
import type { Tally } from "./tally.js";
import type { TimeLevels } from "./time-levels.js";

const STORED_BYTES = 2 ** 28;

/** All that a stretch of steps needs to be taken again. */
interface Checkpoint {
  readonly first: number;
  readonly state: Float64Array;
  readonly stepper?: Snapshot;
}

interface Parts {
  readonly system: System;
  readonly initial: Vector;
  readonly pauses: Pauses;
  readonly storedStates?: number;
  multipliers(share: number): Multipliers;
}

export function adjointOf({ stepper, time }: Stepping): AdjointStepper {
  if (stepper.adjoint) return stepper.adjoint();
  throw new InputError(
    `The integrator "${time.integrator.contribution.name}" has no adjoint in this form. Use "imex-rk4", "sbdf2", "crank-nicolson" or "rk4", or the study's "gradient: continuous".`,
    { path: ["time", "integrator"] },
  );
}

/** Steps forwards, keeping a checkpoint for each stretch; then takes each stretch again and retreats through it. */
export class TransientSweeps implements Sweeps {
  readonly durations: readonly number[];
  private readonly adjoint: AdjointStepper;
  private readonly costate: Vector;
  /** The states of one stretch, from its start to its end. */
  private readonly window: readonly Vector[];

  constructor(
    private readonly stepping: Stepping,
    private readonly levels: TimeLevels,
    private readonly parts: Parts,
  ) {
    const { arena, size } = parts.system;
    const steps = levels.lengths.length;
    const stretch =
      parts.storedStates ?? Math.max(Math.floor(STORED_BYTES / (8 * size)), Math.ceil(Math.sqrt(steps)));
    this.adjoint = adjointOf(stepping);
    this.durations = levels.weights(this.adjoint.endShare);
    this.costate = arena.vector(size);
    this.window = Array.from({ length: Math.min(stretch, steps) + 1 }, () => arena.vector(size));
  }

  async differentiate(tally: Tally, wanted: readonly number[]): Promise<Solution> {
    const { window, costate, levels } = this;
    const { stepper, time } = this.stepping;
    const { multiplierShare, endShare } = this.adjoint;
    const multipliers = this.parts.multipliers(multiplierShare ?? 1 - endShare).want(wanted);
    const { times, lengths } = levels;
    const stretch = window.length - 1;
    const checkpoints: Checkpoint[] = [];
    let reached = this.parts.initial;
    stepper.reset?.();
    for (let first = 0; first < lengths.length; first += stretch) {
      copy(reached, window[0]);
      checkpoints.push({ first, state: reached.values.slice(), stepper: stepper.save?.() });
      reached = await this.advance(first);
    }

    fill(0, costate);
    tally.terminal(time.end, reached, costate);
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
        multipliers.offer(n, multiplier.values);
        await this.parts.pauses.take();
      }
    }
    return { adjointsAt: multipliers.adjointsAt };
  }

  /** Fills the window from its first state, and returns its last. */
  private async advance(first: number): Promise<Vector> {
    const { window, levels } = this;
    const { controller, time } = this.stepping;
    const count = Math.min(window.length - 1, levels.lengths.length - first);
    for (let index = 0; index < count; index++) {
      controller.step(levels.times[first + index], window[index], window[index + 1], time.end);
      await this.parts.pauses.take();
    }
    return window[count];
  }
}
