import type { Arena, Vector } from "@morphogen/wasm";
import type { SparseMatrix, SparsePattern } from "./sparse/matrix.js";

/** The action of A⁻¹. `x` may be `b`. Throws `NumericalError` and never returns an unconverged result. */
export interface Inverse {
  solve(b: Vector, x: Vector): void;
  solveTransposed(b: Vector, x: Vector): void;
}

/** A solver for every matrix on one pattern. */
export interface Factorisation extends Inverse {
  /** Takes new entries, which must not change before the next call. Throws `NumericalError` if singular. */
  factorise(matrix: SparseMatrix): void;
  /** What was chosen, in a few words. */
  readonly method: string;
}

export interface SolverHints {
  /** Sizes of consecutive groups of unknowns, one for each species. Each may have its own units. */
  readonly blockSizes?: readonly number[];
}

/** Solves square sparse systems. */
export interface LinearSolver {
  /** Analyses a pattern once. All memory comes from `arena` and is freed with it. */
  analyse(arena: Arena, pattern: SparsePattern, hints?: SolverHints): Factorisation;
}
