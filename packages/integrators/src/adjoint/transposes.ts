import {
  InputError,
  type AdjointListener,
  type Operator,
  type ShiftedSolver,
  type StepperContext,
  type Term,
} from "@morphogen/core";
import { copy, type Inverse } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { ShiftedMatrix } from "../stage/shifted-matrix.js";

/** Where operators are linearised, and who hears of their multipliers. */
export interface Linearisation {
  readonly t: number;
  readonly u: Vector;
  readonly listener: AdjointListener;
}

/** out += factor·Σ (∂F/∂u)ᵀ·multiplier. */
export function pullBack(
  operators: readonly Operator[],
  { t, u, listener }: Linearisation,
  factor: number,
  multiplier: Vector,
  out: Vector,
): void {
  for (const operator of operators) {
    if (listener.pullBack) {
      listener.pullBack(operator, t, u, factor, multiplier, out);
      continue;
    }
    if (operator.pullBack) operator.pullBack(t, u, factor, multiplier, out);
    else if (operator.jacobian) operator.jacobian(t, u).multiplyTransposedAdd(factor, multiplier, out);
    else throw new InputError("An adjoint needs Jacobians, which this discretisation does not give.");
    listener.sensitivity(operator, t, u, factor, multiplier);
  }
}

/** The transpose of solving S(t, u) − γ Σ F(t, u) = rhs for u. */
export class TransposedStage {
  private readonly matrix: ShiftedMatrix;
  private readonly constant: boolean;
  private readonly special?: ShiftedSolver;
  private readonly trivial: boolean;
  private kept?: { readonly gamma: number; readonly inverse: Inverse };

  constructor(
    private readonly context: StepperContext,
    private readonly terms: readonly Term[],
  ) {
    const { storage } = context.system;
    this.matrix = new ShiftedMatrix(context, terms);
    this.constant = [storage, ...terms].every((operator) => operator.constantJacobian);
    if (this.constant && terms.length > 0)
      this.special = context.system.capabilities.shiftedSolve?.(terms, context.arena);
    this.trivial = terms.length === 0 && storage.identity;
  }

  /** From the derivative of the cost by the solution, to that by the right-hand side. */
  solve(at: Linearisation, gamma: number, slope: Vector, multiplier: Vector): void {
    if (this.trivial) return copy(slope, multiplier);
    const { t, u, listener } = at;
    this.inverse(at, gamma).solveTransposed(slope, multiplier);
    listener.sensitivity(this.context.system.storage, t, u, -1, multiplier);
    for (const term of this.terms) listener.sensitivity(term, t, u, gamma, multiplier);
  }

  inverse({ t, u }: Linearisation, gamma: number): Inverse {
    if (!this.constant || this.kept?.gamma !== gamma) {
      this.reset();
      this.special?.shift(gamma);
      this.kept = { gamma, inverse: this.special ?? this.matrix.factorise(t, u, gamma) };
    }
    return this.kept.inverse;
  }

  reset(): void {
    this.kept = undefined;
  }
}
