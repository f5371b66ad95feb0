import { blockNorms, brief, SolveError } from "@morphogen/core";
import type { Snapshot, Step, StepController, Stepper, StepperContext } from "@morphogen/core";
import { combine } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { attemptStep } from "./attempt.js";
import { allowedError, TINY } from "./error-scale.js";
import { acceptStep } from "./hooks.js";

const SAFETY = 0.85;
const LARGEST_FACTOR = 8;
const SMALLEST_FACTOR = 0.1;
const FACTOR_AFTER_FAILURE = 0.25;
/** A new step size costs a factorisation, so smaller gains are passed over. */
const LEAST_WORTHWHILE_GROWTH = 1.3;
/** Fractions of the whole span. */
const FIRST_STEP = 1e-4;
const ONSET_STEP = 1e-10;
const LEAST_STEP = 1e-40;
/** A species that has fallen to this fraction of its peak is no longer followed in relative terms. */
const NEGLIGIBLE = 1e-30;
/** The same for the shortest steps, so that a species can die out in a finite time, as under the rate −√u. */
const EXTINCT = 1e-8;
/** A run stalls if this many steps bring it less than this share of the way that is left. */
const STALL = { steps: 20_000, share: 1e-4 };
/** The share is larger if this many attempts between them are rejected, as on a switch that the solution slides along. */
const CHATTER = { rejections: 8000, share: 1e-2 };

interface Verdict {
  /** The error over what is allowed. */
  readonly ratio: number;
  /** What stands in the way, should the steps run out. */
  readonly obstacle: string;
}

/** Steps that hold the local error of each species to the tolerance, relative to that species' own size. */
export class AdaptiveSteps implements StepController {
  rejected = 0;
  private readonly span: number;
  private readonly error: Vector;
  private readonly change: Vector;
  private peaks: Float64Array;
  private memory;

  constructor(
    private readonly stepper: Stepper,
    private readonly context: StepperContext,
  ) {
    const { arena, system, time } = context;
    this.span = time.end - time.start;
    this.error = arena.vector(system.size);
    this.change = arena.vector(system.size);
    this.peaks = new Float64Array(system.blocks.length);
    this.memory = this.blankMemory();
  }

  step(t: number, u: Vector, next: Vector, stop: number): number {
    const { memory, stepper } = this;
    const bound = this.context.system.capabilities.stepHooks?.bound?.(t, u) ?? Infinity;
    for (;;) {
      // Equal steps up to the stop, and the very same step as before if only rounding sets them apart.
      const count = Math.ceil(((stop - t) / Math.min(memory.proposal, bound)) * (1 - 1e-9));
      const even = (stop - t) / count;
      const dt =
        Math.abs(even - memory.lastStep) <= 1e-13 * even + (4 * Number.EPSILON * Math.abs(t)) / count
          ? memory.lastStep
          : even;
      const step = { t, dt, u, next, error: this.error };
      const failure = attemptStep(stepper, this.context.system, step);
      const { ratio, obstacle } =
        failure === undefined ? this.judge(step) : { ratio: NaN, obstacle: failure };
      const factor = Number.isNaN(ratio)
        ? FACTOR_AFTER_FAILURE
        : SAFETY * ratio ** (-1 / ((stepper.errorOrder ?? 1) + 1));

      if (ratio <= 1) {
        this.watchProgress(t, dt, obstacle);
        acceptStep(stepper, this.context, step);
        this.proposeAfter(dt, factor);
        return count === 1 ? stop : t + dt;
      }
      this.rejected++;
      memory.watchedRejections++;
      memory.proposal = dt * Math.max(SMALLEST_FACTOR, Math.min(factor, 1 / LEAST_WORTHWHILE_GROWTH));
      Object.assign(memory, { ceiling: dt, calmSteps: 0, lastStep: 0 });
      if (memory.proposal < Math.max(8 * Number.EPSILON * Math.abs(t), LEAST_STEP * this.span))
        throw this.stalled(t, dt, obstacle);
    }
  }

  reset(): void {
    this.memory = this.blankMemory();
  }

  save(): Snapshot {
    return { numbers: { ...this.memory }, vectors: { peaks: this.peaks.slice() } };
  }

  restore({ numbers, vectors }: Snapshot): void {
    Object.assign(this.memory, numbers);
    this.peaks = vectors.peaks.slice();
  }

  private blankMemory(): Record<
    "proposal" | "lastStep" | "ceiling" | "calmSteps" | "watchedFrom" | "watchedSteps" | "watchedRejections",
    number
  > {
    const proposal = Math.max(
      FIRST_STEP * this.span,
      64 * Number.EPSILON * Math.abs(this.context.time.start),
    );
    return {
      proposal,
      lastStep: 0,
      ceiling: Infinity,
      calmSteps: 0,
      watchedFrom: -Infinity,
      watchedSteps: 0,
      watchedRejections: 0,
    };
  }

  private judge({ t, dt, u, next }: Step): Verdict {
    const { system, time } = this.context;
    combine(1, next, -1, u, this.change);
    const [before, after, changes, errors] = [u, next, this.change, this.error].map((vector) =>
      blockNorms(system, vector),
    );
    // A species that rises from exactly zero has no size yet, and its first step has a large relative error
    // however short it is.
    const isOnset = dt <= Math.max(ONSET_STEP * this.span, 1e4 * Number.EPSILON * Math.abs(t));
    let worst = { ratio: 0, obstacle: "" };
    system.blocks.forEach(({ name, algebraic }, block) => {
      this.peaks[block] = Math.max(this.peaks[block], before[block]);
      if (algebraic || (isOnset && before[block] <= TINY)) return;
      const size = Math.max(
        before[block],
        after[block],
        (isOnset ? EXTINCT : NEGLIGIBLE) * this.peaks[block],
        TINY,
      );
      const ratio = errors[block] / allowedError(time.tolerance, size, changes[block]);
      if (!(ratio <= worst.ratio) && !Number.isNaN(worst.ratio)) worst = { ratio, obstacle: name };
    });
    return { ratio: worst.ratio, obstacle: `${worst.obstacle} changes too fast` };
  }

  private proposeAfter(dt: number, factor: number): void {
    const { memory } = this;
    // At a limit of stability the estimate gives no warning, so a rejected size is approached with care.
    memory.ceiling *= 1 + 0.02 * ++memory.calmSteps;
    const wanted = Math.min(dt * Math.min(factor, LARGEST_FACTOR), memory.ceiling);
    if (wanted >= LEAST_WORTHWHILE_GROWTH * memory.proposal) memory.proposal = wanted;
    else if (factor < 0.92) memory.proposal = dt / LEAST_WORTHWHILE_GROWTH;
    // A step that was cut short to land on a stop says nothing against a longer one.
    else if (factor >= 2 && wanted > memory.proposal) memory.proposal = wanted;
    memory.proposal = Math.min(memory.proposal, dt * (this.stepper.maximumGrowth ?? Infinity));
    memory.lastStep = dt;
  }

  private watchProgress(t: number, dt: number, obstacle: string): void {
    const { memory } = this;
    if (++memory.watchedSteps < STALL.steps) return;
    const share = (t - memory.watchedFrom) / (this.context.time.end - t);
    const least = memory.watchedRejections < CHATTER.rejections ? STALL.share : CHATTER.share;
    if (share < least) throw this.stalled(t, dt, obstacle);
    Object.assign(memory, { watchedFrom: t, watchedSteps: 0, watchedRejections: 0 });
  }

  private stalled(t: number, dt: number, obstacle: string): SolveError {
    return new SolveError(
      `The run stalls at t = ${brief(t)}, with steps of ${dt.toExponential(1)}: ${obstacle}. The solution may blow up ` +
        "there, or a rate may switch back and forth: smooth such a switch, or take fixed explicit or IMEX steps. " +
        "If the model is only stiff, leave time.integrator to its default.",
    );
  }
}
