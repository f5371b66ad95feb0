import {
  InputError,
  type AdjointListener,
  type Operator,
  type StepperContext,
  type Term,
} from "@morphogen/core";
import { copy } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { StageSolver } from "../stage/index.js";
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
  private readonly trivial: boolean;

  /** @param forward Solves the same equations. Where their matrix is constant, its factors serve both ways. */
  constructor(
    private readonly context: StepperContext,
    private readonly terms: readonly Term[],
    private readonly forward: StageSolver,
  ) {
    this.matrix = new ShiftedMatrix(context, terms);
    this.trivial = terms.length === 0 && context.system.storage.identity;
  }

  /** From the derivative of the cost by the solution, to that by the right-hand side. */
  solve({ t, u, listener }: Linearisation, gamma: number, slope: Vector, multiplier: Vector): void {
    if (this.trivial) return copy(slope, multiplier);
    const inverse = this.forward.constantInverse?.(t, gamma, u) ?? this.matrix.factorise(t, u, gamma);
    inverse.solveTransposed(slope, multiplier);
    listener.sensitivity(this.context.system.storage, t, u, -1, multiplier);
    for (const term of this.terms) listener.sensitivity(term, t, u, gamma, multiplier);
  }
}
