import type { Arena } from "@morphogen/wasm";
import { DiagonalFactorisation, isDiagonal } from "./direct/diagonal.js";
import { DirectFactorisation } from "./direct/direct-factorisation.js";
import { planElimination, type EliminationPlan } from "./direct/plan.js";
import { NumericalError } from "./errors.js";
import { isTooLargeToFactorise } from "./iterative/is-large.js";
import { IterativeFactorisation } from "./iterative/iterative-factorisation.js";
import type { Factorisation, LinearSolver } from "./solver.js";
import { BlockFactorisation } from "./sparse/block-factorisation.js";
import { independentBlocks } from "./sparse/independent-blocks.js";
import type { SparseMatrix, SparsePattern } from "./sparse/matrix.js";
import { maxNorm } from "./vector.js";

/** Chooses a method for each independent block of a matrix, from its pattern and its entries. */
export const automaticSolver: LinearSolver = {
  analyse(arena, pattern, hints = {}) {
    const blockSizes = hints.blockSizes ?? [pattern.rows];
    if (pattern.rows !== pattern.columns) throw new RangeError("Only a square matrix can be factorised");
    if (blockSizes.reduce((sum, size) => sum + size, 0) !== pattern.rows) {
      throw new RangeError("The block sizes must add up to the size of the matrix");
    }
    const solver = choose(arena, pattern, blockSizes);
    return {
      get method() {
        return solver.method;
      },
      factorise(matrix) {
        requireFinite(matrix);
        solver.factorise(matrix);
      },
      solve: (b, x) => solver.solve(b, x),
      solveTransposed: (b, x) => solver.solveTransposed(b, x),
    };
  },
};

function choose(arena: Arena, whole: SparsePattern, sizes: readonly number[]): Factorisation {
  if (isDiagonal(whole)) return new DiagonalFactorisation(arena, whole.rows);
  const plans = new Map<SparsePattern, EliminationPlan>();
  const blocks = independentBlocks(arena, whole, sizes);
  const solvers = blocks.map(({ pattern, blockSizes }) => {
    if (isDiagonal(pattern)) return new DiagonalFactorisation(arena, pattern.rows);
    let factors: Factorisation | undefined;
    const direct = (): Factorisation => {
      const plan = plans.get(pattern) ?? planElimination(arena, pattern);
      plans.set(pattern, plan);
      return (factors ??= new DirectFactorisation(arena, pattern, plan, blockSizes));
    };
    return isTooLargeToFactorise(pattern) ? new IterativeFactorisation(arena, blockSizes, direct) : direct();
  });
  return solvers.length === 1 ? solvers[0] : new BlockFactorisation(blocks, solvers);
}

function requireFinite({ pattern, entries }: SparseMatrix): void {
  if (Number.isFinite(maxNorm(entries))) return;
  const entry = entries.values.findIndex((value) => !Number.isFinite(value));
  const row = pattern.rowStart.values.findIndex((start) => start > entry) - 1;
  throw new NumericalError("not-finite", "The matrix has an entry that is not finite", row);
}
