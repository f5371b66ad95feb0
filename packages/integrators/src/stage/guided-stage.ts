import {
  blockNorms,
  blockOf,
  type NewtonGuide,
  type Snapshot,
  type StepperContext,
  type Term,
} from "@morphogen/core";
import { axpy, combine, copy, fill, maxNorm, NumericalError, type Inverse } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { sizesOf } from "../control/error-scale.js";
import { ShiftedMatrix } from "./shifted-matrix.js";
import { stageResidual, type Stage, type StageSolver } from "./stage-solver.js";

const TOLERANCE = 1e-12;
/** What the limiter adds is not conserved, so in the last iteration it may add no more than rounding. */
const ROUNDING = 1e-16;
/** A full Newton correction this small that is no smaller than the last one is rounding. */
const NOISE = 1e-10;
/** The factors are kept while the corrections are this small and fall this fast. */
const REUSE = { below: 1e-2, rate: 0.02 };
const MOST_ITERATIONS = 80;

/**
 * Newton's method with the system's own start and limiter. It goes to rounding under any tolerance, since what
 * such a system guarantees holds only for the exact solution. It keeps nothing from one solve to the next.
 */
export class GuidedStage implements StageSolver {
  readonly method: string;
  private readonly matrix: ShiftedMatrix;
  private readonly correction: Vector;
  private readonly previous: Vector;

  constructor(
    private readonly context: StepperContext,
    private readonly terms: readonly Term[],
    private readonly guide: NewtonGuide,
  ) {
    const { arena, system } = context;
    this.method = "limited Newton iterations";
    this.matrix = new ShiftedMatrix(context, terms, { dropNonFinite: true });
    [this.correction, this.previous] = [0, 1].map(() => arena.vector(system.size));
  }

  solve(stage: Stage, x: Vector): void {
    const { correction, previous, guide } = this;
    const { system } = this.context;
    copy(stage.guess, x);
    guide.start(x);
    let inverse: Inverse | undefined;
    for (let iteration = 0, last = Infinity; iteration < MOST_ITERATIONS; iteration++) {
      const isFresh = inverse === undefined;
      inverse ??= this.matrix.factorise(stage.t, x, stage.gamma);
      stageResidual(system, this.terms, stage, x, correction);
      if (!Number.isFinite(maxNorm(correction))) break;
      // Pivoting would fill an absent species with rounding, which has no size to converge against.
      const absent = system.blocks.filter((block) =>
        [x, correction].every((own) => maxNorm(blockOf(own, block)) === 0),
      );
      inverse.solve(correction, correction);
      for (const block of absent) fill(0, blockOf(correction, block));
      copy(x, previous);
      combine(1, previous, -1, correction, x);
      const limited = guide.limit(previous, x);

      const sizes = sizesOf(system, stage.origin, x);
      const size = Math.max(...blockNorms(system, correction).map((norm, block) => norm / sizes[block]));
      const isSettled = size <= TOLERANCE || (isFresh && size <= NOISE && size >= last / 2);
      if (isSettled && limited <= ROUNDING) {
        if (this.isSolved(stage, x)) return;
        stageResidual(system, this.terms, stage, x, correction);
        if (limited > 0) guide.free?.(x, correction);
      }
      if (isSettled || limited > TOLERANCE || size > REUSE.below || size > REUSE.rate * last)
        inverse = undefined;
      last = size;
    }
    throw new NumericalError("not-converged", "Newton's method does not converge");
  }

  applyInverse(t: number, gamma: number, u: Vector, b: Vector, x: Vector): void {
    this.matrix.factorise(t, u, gamma).solve(b, x);
  }

  reset(): void {}

  save(): Snapshot {
    return { numbers: {}, vectors: {} };
  }

  restore(): void {}

  /**
   * Where a slope is unbounded, as at a fraction of zero, corrections are small however large the residual is.
   * So that must be small too: beside the right side, or beside what a tiny relative change of x does to it.
   */
  private isSolved(stage: Stage, x: Vector): boolean {
    const { system } = this.context;
    const { correction: residual, previous: nearby } = this;
    stageResidual(system, this.terms, stage, x, residual);
    const norms = blockNorms(system, residual);
    const isBelow = (limits: readonly number[]): boolean =>
      norms.every((norm, block) => norm <= limits[block]);
    const limits = blockNorms(system, stage.rhs).map((norm) => TOLERANCE * norm);
    if (isBelow(limits)) return true;
    nearby.values.set(x.values.map((value, row) => value * (1 + NOISE * Math.sin(row * row + 1))));
    stageResidual(system, this.terms, { ...stage, rhs: residual }, nearby, residual);
    axpy(-1, stage.rhs, residual);
    return isBelow(blockNorms(system, residual).map((norm, block) => norm + limits[block]));
  }
}
