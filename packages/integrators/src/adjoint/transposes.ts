import {
  InputError,
  type AdjointListener,
  type Operator,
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
    if (!operator.jacobian)
      throw new InputError("An adjoint needs Jacobians, which this discretisation does not give.");
    operator.jacobian(t, u).multiplyTransposedAdd(factor, multiplier, out);
    listener.sensitivity(operator, t, u, factor, multiplier);
  }
}

/** The transpose of solving S(t, u) − γ Σ F(t, u) = rhs for u. */
export class TransposedStage {
  private readonly matrix: ShiftedMatrix;
  private readonly constant: boolean;
  private readonly trivial: boolean;
  private kept?: { readonly gamma: number; readonly inverse: Inverse };

  constructor(
    private readonly context: StepperContext,
    private readonly terms: readonly Term[],
  ) {
    const { storage } = context.system;
    this.matrix = new ShiftedMatrix(context, terms);
    this.constant = [storage, ...terms].every((operator) => operator.constantJacobian);
    this.trivial = terms.length === 0 && storage.identity;
  }

  /** From the derivative of the cost by the solution, to that by the right-hand side. */
  solve({ t, u, listener }: Linearisation, gamma: number, slope: Vector, multiplier: Vector): void {
    if (this.trivial) return copy(slope, multiplier);
    if (!this.constant || this.kept?.gamma !== gamma) {
      this.reset();
      this.kept = { gamma, inverse: this.matrix.factorise(t, u, gamma) };
    }
    this.kept.inverse.solveTransposed(slope, multiplier);
    listener.sensitivity(this.context.system.storage, t, u, -1, multiplier);
    for (const term of this.terms) listener.sensitivity(term, t, u, gamma, multiplier);
  }

  reset(): void {
    this.kept = undefined;
  }
}
