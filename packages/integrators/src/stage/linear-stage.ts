import type { ShiftedSolver, Snapshot, StepperContext, Term } from "@morphogen/core";
import { copy, type Inverse } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { AffinePart } from "./affine-part.js";
import { Recent } from "./recent.js";
import { ShiftedMatrix } from "./shifted-matrix.js";
import type { Stage, StageSolver } from "./stage-solver.js";

interface Slot {
  key: number;
  readonly prepare: (t: number, u: Vector, gamma: number) => Inverse;
  inverse?: Inverse;
}

/** For terms with constant Jacobians: one solve, by the system's own method where it has one. */
export class LinearStage implements StageSolver {
  readonly method: string;
  private readonly recent: Recent<Slot>;
  private readonly sources: AffinePart;
  private readonly storedAtZero: AffinePart;
  private readonly trivial: boolean;

  constructor(context: StepperContext, terms: readonly Term[], slots: number) {
    const { system, arena } = context;
    const special = (): ShiftedSolver | undefined =>
      terms.length > 0 ? system.capabilities.shiftedSolve?.(terms, arena) : undefined;
    let first = special();
    this.method = first?.method ?? "sparse solves";
    this.trivial = terms.length === 0 && system.storage.identity;
    this.sources = new AffinePart(arena, terms);
    this.storedAtZero = new AffinePart(arena, system.storage.identity ? [] : [system.storage]);
    this.recent = new Recent(slots, () => {
      const own = first ?? special();
      first = undefined;
      if (own) return { key: NaN, prepare: (_, __, gamma) => (own.shift(gamma), own) };
      const matrix = new ShiftedMatrix(context, terms);
      return { key: NaN, prepare: (t, u, gamma) => matrix.factorise(t, u, gamma) };
    });
  }

  solve({ t, gamma, rhs, origin }: Stage, x: Vector): void {
    if (this.sources.isZero(t, x.length) && this.storedAtZero.isZero(t, x.length)) {
      this.applyInverse(t, gamma, origin, rhs, x);
      return;
    }
    copy(rhs, x);
    this.sources.accumulate(t, gamma, x);
    this.storedAtZero.accumulate(t, -1, x);
    this.applyInverse(t, gamma, origin, x, x);
  }

  applyInverse(t: number, gamma: number, u: Vector, b: Vector, x: Vector): void {
    if (this.trivial) {
      if (b !== x) copy(b, x);
      return;
    }
    this.constantInverse(t, gamma, u).solve(b, x);
  }

  constantInverse(t: number, gamma: number, u: Vector): Inverse {
    const slot = this.recent.take(gamma);
    if (slot.key !== gamma || !slot.inverse) {
      slot.inverse = slot.prepare(t, u, gamma);
      slot.key = gamma;
    }
    return slot.inverse;
  }

  reset(): void {
    this.recent.forget();
    this.sources.reset();
    this.storedAtZero.reset();
  }

  /** The factors follow from γ alone, so there is nothing to keep. */
  save(): Snapshot {
    return { numbers: {}, vectors: {} };
  }

  restore(): void {}
}
