import { evaluateTerms, InputError, type StepperContext, type Term } from "@morphogen/core";
import type { SparseMatrix } from "@morphogen/linalg";
import { fill } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { splitByTags } from "../split.js";
import { AffinePart } from "../stage/affine-part.js";
import { stageSolver, type StageSolver } from "../stage/index.js";
import { RationalKrylov, type PhiCombination } from "./rational-krylov.js";

/** The shift γ as a share of the step. The series is shortest near it. */
const SHIFT = 0.1;

interface Span {
  readonly t: number;
  readonly dt: number;
  readonly u: Vector;
}

/** A system as M·u′ = A·u + N(t, u), for one that has no eigenbasis. */
export class KrylovForm {
  private readonly explicit: readonly Term[];
  private readonly solver: StageSolver;
  private readonly krylov: RationalKrylov;
  private readonly sources: AffinePart;
  private readonly storedAtZero: AffinePart;
  private mass?: SparseMatrix;

  constructor(
    private readonly context: StepperContext,
    name: string,
  ) {
    const { system, arena, time, initial } = context;
    const { explicit, implicit } = splitByTags(system, ["reaction"]);
    if (![system.storage, ...implicit].every(({ constantJacobian }) => constantJacobian)) {
      throw new InputError(
        `"${name}" takes the exponential of one fixed matrix, but here the transport depends on the time or the solution. Use "imex-rk4" or "sdirk4".`,
      );
    }
    this.explicit = explicit;
    this.solver = stageSolver(context, implicit, false);
    this.sources = new AffinePart(arena, implicit);
    this.storedAtZero = new AffinePart(arena, [system.storage]);
    this.krylov = new RationalKrylov(context, (x, out) => {
      fill(0, out);
      this.mass ??= system.storage.jacobian?.(time.start, initial);
      if (!this.mass) throw new InputError(`"${name}" needs the mass matrix of the scheme. Use "imex-rk4".`);
      this.mass.multiplyAdd(1, x, out);
    });
  }

  /** out = A·v + N(v), at a share of the way through a step. */
  whole(span: Span, share: number, v: Vector, out: Vector): void {
    evaluateTerms(this.context.system, span.t + share * span.dt, v, out);
    this.subtractStoredChange(span, share, out);
  }

  /** out = N(v), at a share of the way through a step. */
  nonlinear(span: Span, share: number, v: Vector, out: Vector): void {
    const time = span.t + share * span.dt;
    evaluateTerms(this.context.system, time, v, out, this.explicit);
    this.sources.accumulate(time, 1, out);
    this.subtractStoredChange(span, share, out);
  }

  /** out += combination·M⁻¹f. It overwrites `f`. All the combinations of a step share one factorisation. */
  add({ t, dt, u }: Span, combination: PhiCombination, f: Vector, out: Vector): void {
    const gamma = SHIFT * dt;
    const apply = (x: Vector): void => this.solver.applyInverse(t, gamma, u, x, x);
    this.krylov.add({ gamma, apply }, combination, f, out);
  }

  reset(): void {
    this.mass = undefined;
    for (const part of [this.solver, this.sources, this.storedAtZero]) part.reset();
  }

  /** Boundary values that change enter S. Their slope is that of a parabola through the step, so a jump is not lost. */
  private subtractStoredChange({ t, dt }: Span, share: number, out: Vector): void {
    if (!this.context.system.storage.timeDependent) return;
    [4 * share - 3, 4 - 8 * share, 4 * share - 1].forEach((weight, node) =>
      this.storedAtZero.accumulate(t + (node * dt) / 2, -weight / dt, out),
    );
  }
}
