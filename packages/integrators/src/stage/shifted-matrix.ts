import { JacobianSum, type StepperContext, type Term } from "@morphogen/core";
import type { Factorisation, Inverse, LinearSolver } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { MatrixFreeInverse } from "./matrix-free.js";

export interface ShiftedMatrixOptions {
  readonly lagged?: boolean;
  readonly dropNonFinite?: boolean;
  readonly solver?: LinearSolver;
}

/** ∂S/∂u − γ Σ ∂F/∂u and its inverse: by sparse factors, or by iteration if the terms have no matrices. */
export class ShiftedMatrix {
  private readonly sum: JacobianSum;
  private factors?: Factorisation;
  private matrixFree?: MatrixFreeInverse;

  constructor(
    private readonly context: StepperContext,
    private readonly terms: readonly Term[],
    private readonly options: ShiftedMatrixOptions = {},
  ) {
    this.sum = new JacobianSum(context.arena, [context.system.storage, ...terms], options.lagged);
  }

  factorise(t: number, u: Vector, gamma: number): Inverse {
    const { arena, system, services } = this.context;
    if (!this.options.lagged && ![system.storage, ...this.terms].every((part) => "jacobian" in part)) {
      this.matrixFree ??= new MatrixFreeInverse(this.context, this.terms);
      return this.matrixFree.linearise(t, u, gamma);
    }
    const matrix = this.sum.assemble(t, u, [1, ...this.terms.map(() => -gamma)], this.options.dropNonFinite);
    const hints = { blockSizes: system.blocks.map(({ size }) => size) };
    const solver = this.options.solver ?? system.capabilities.linearSolver ?? services.linearSolver;
    this.factors ??= solver.analyse(arena, matrix.pattern, hints);
    this.factors.factorise(matrix);
    return this.factors;
  }
}
