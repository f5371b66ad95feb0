import {
  blockNorms,
  NewtonNorm,
  roundingLevels,
  nonFiniteBlocks,
  type Snapshot,
  type StepperContext,
  type Term,
} from "@morphogen/core";
import { axpy, combine, copy, Newton, NumericalError, scale, type Inverse } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { allowedError, sizesOf } from "../control/error-scale.js";
import { Recent } from "./recent.js";
import { ShiftedMatrix } from "./shifted-matrix.js";
import { stageResidual, type Stage, type StageSolver } from "./stage-solver.js";

/** With fixed steps the result should be the scheme's own, so the iteration goes nearly to rounding. */
const FIXED_TOLERANCE = 1e-12;
/** Full Newton converges quadratically, and applies its last correction, so this ends near rounding too. */
const FULL_NEWTON_TOLERANCE = 1e-8;
/** The share of a step's allowed error that the iteration may leave. */
const SHARE_OF_ERROR = 0.03;
/** As a share of the span. */
const SHORT_STEP = 1e-9;
const ROUNDING = 1e-14;
const MOST_ITERATIONS = 10;
const SLOWEST_RATE = 0.5;

/** Factors, and the point at which their Jacobian was taken. */
interface Slot {
  key: number;
  t: number;
  readonly u: Vector;
  readonly matrix: ShiftedMatrix;
  inverse?: Inverse;
}

/** Simplified Newton: a Jacobian is kept for as long as the iteration converges quickly with it. */
export class NewtonStage implements StageSolver {
  readonly method = "Newton's method";
  private readonly recent: Recent<Slot>;
  private readonly correction: Vector;
  private readonly start: Vector;
  private readonly moved: Vector;
  private damped?: Newton;
  /** The block that was furthest from converging. */
  private worstRow = 0;

  constructor(
    private readonly context: StepperContext,
    private readonly terms: readonly Term[],
    slots: number,
  ) {
    const { arena, system } = context;
    [this.correction, this.start, this.moved] = [0, 1, 2].map(() => arena.vector(system.size));
    this.recent = new Recent(slots, () => ({
      key: NaN,
      t: NaN,
      u: arena.vector(system.size),
      matrix: new ShiftedMatrix(context, terms, { dropNonFinite: true }),
    }));
  }

  solve(stage: Stage, x: Vector): void {
    const { t, gamma } = stage;
    const slot = this.recent.take(gamma);
    copy(stage.guess, this.start);
    if (slot.key === gamma && slot.inverse && this.iterate(stage, slot.inverse, x)) return;
    if (this.iterate(stage, this.linearise(slot, t, this.start, gamma), x)) return;
    // Under error control a shorter step is the better cure, until the steps are too short to be the cause.
    const { step, start, end } = this.context.time;
    if (step === undefined && gamma > SHORT_STEP * (end - start)) throw this.failure(x);
    this.solveDamped(stage, slot, x);
  }

  applyInverse(t: number, gamma: number, u: Vector, b: Vector, x: Vector): void {
    const slot = this.recent.take(gamma);
    (slot.key === gamma && slot.inverse ? slot.inverse : this.linearise(slot, t, u, gamma)).solve(b, x);
  }

  reset(): void {
    this.recent.forget();
  }

  save(): Snapshot {
    const slots = this.recent.slots.filter(({ key }) => !Number.isNaN(key));
    return {
      numbers: Object.fromEntries(
        slots.flatMap(({ key, t }, index) => [[`gamma${index}`, key] as const, [`t${index}`, t] as const]),
      ),
      vectors: Object.fromEntries(slots.map(({ u }, index) => [`u${index}`, u.values.slice()])),
    };
  }

  restore({ numbers, vectors }: Snapshot): void {
    for (let index = Object.keys(vectors).length - 1; index >= 0; index--) {
      const gamma = numbers[`gamma${index}`];
      const slot = this.recent.take(gamma);
      this.start.values.set(vectors[`u${index}`]);
      this.linearise(slot, numbers[`t${index}`], this.start, gamma);
    }
  }

  private linearise(slot: Slot, t: number, u: Vector, gamma: number): Inverse {
    slot.key = NaN;
    slot.inverse = slot.matrix.factorise(t, u, gamma);
    copy(u, slot.u);
    Object.assign(slot, { key: gamma, t });
    return slot.inverse;
  }

  private residual(stage: Stage, x: Vector, out: Vector): void {
    stageResidual(this.context.system, this.terms, stage, x, out);
  }

  /** The largest ratio of a correction to what is allowed in its block. */
  private measure(correction: Vector, allowed: readonly number[]): number {
    const { system } = this.context;
    const ratios = blockNorms(system, correction).map((norm, block) =>
      system.blocks[block].algebraic ? 0 * norm : norm / allowed[block],
    );
    const worst = Math.max(...ratios);
    this.worstRow =
      system.blocks[
        Math.max(
          0,
          ratios.findIndex((ratio) => Object.is(ratio, worst)),
        )
      ].start;
    return worst;
  }

  private allowance({ origin }: Stage, x: Vector): number[] {
    const { system, time } = this.context;
    const sizes = sizesOf(system, origin, x);
    if (time.step !== undefined) return sizes.map((size) => FIXED_TOLERANCE * size);
    combine(1, x, -1, origin, this.moved);
    return blockNorms(system, this.moved).map((change, block) =>
      Math.max(ROUNDING * sizes[block], SHARE_OF_ERROR * allowedError(time.tolerance, sizes[block], change)),
    );
  }

  private rounding({ t, gamma }: Stage, inverse: Inverse, u: Vector): number[] {
    return roundingLevels(this.context.system, this.terms, t, u, (change) => {
      scale(gamma, change);
      inverse.solve(change, change);
    });
  }

  /** Whether the iteration converged. */
  private iterate(stage: Stage, inverse: Inverse, x: Vector): boolean {
    const { correction } = this;
    let rounding: readonly number[] = [];
    copy(this.start, x);
    for (let iteration = 0, previous = Infinity; iteration < MOST_ITERATIONS; iteration++) {
      this.residual(stage, x, correction);
      if (nonFiniteBlocks(this.context.system, correction).length > 0) {
        copy(correction, x);
        return false;
      }
      inverse.solve(correction, correction);
      axpy(-1, correction, x);
      // Most iterations end before rounding could matter, and finding its level costs as much as one of them.
      if (iteration === 2) rounding = this.rounding(stage, inverse, x);
      const size = this.measure(
        correction,
        this.allowance(stage, x).map((allowed, block) => Math.max(allowed, rounding[block] ?? 0)),
      );
      const rate = size / previous;
      // A small first correction proves little if the Jacobian is stale, unless it is very small.
      if (size <= (iteration === 0 ? 1e-2 : 1) && rate <= 1) return true;
      if (!Number.isFinite(size) || (iteration >= 2 && rate > SLOWEST_RATE)) return false;
      previous = size;
    }
    return false;
  }

  private solveDamped(stage: Stage, slot: Slot, x: Vector): void {
    const { arena, system } = this.context;
    this.damped ??= new Newton(arena, system.size);
    const norm = new NewtonNorm(system, FULL_NEWTON_TOLERANCE, stage.origin);
    copy(this.start, x);
    try {
      this.damped.solve(
        {
          residual: (u, out) => this.residual(stage, u, out),
          linearise: (u) => {
            const inverse = this.linearise(slot, stage.t, u, stage.gamma);
            norm.restart(this.rounding(stage, inverse, u));
            return inverse;
          },
          norm: (change, u) => norm.measure(change, u),
        },
        x,
      );
    } catch (error) {
      throw error instanceof NumericalError && error.row === undefined ? this.failure(x) : error;
    }
  }

  private failure(x: Vector): NumericalError {
    const { system } = this.context;
    const [name] = nonFiniteBlocks(system, x);
    const broken = system.blocks.find((block) => block.name === name);
    return new NumericalError(
      broken ? "not-finite" : "not-converged",
      "Newton's method does not converge",
      broken?.start ?? this.worstRow,
    );
  }
}
