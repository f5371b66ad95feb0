import type { Arena, Vector } from "@morphogen/wasm";
import { conjugateGradient } from "../krylov/conjugate-gradient.js";
import { gmres } from "../krylov/gmres.js";
import { norm, type LinearOperator } from "../krylov/operator.js";
import type { SparseMatrix } from "../sparse/matrix.js";
import { diagonalOf, viewOf } from "../sparse/plain.js";
import { fill, maxNorm, multiplyEntries, scale } from "../vector.js";

const LIMITS = { tolerance: 1e-12, maxIterations: 300 };
const ROUNDING = 8 * Number.EPSILON;

/** Solves A·x = b, where `x` is not `b`, and returns the number of iterations. */
export type IterativeSolve = (b: Vector, x: Vector) => number;

/** For a symmetric matrix that is definite, with the sign of its diagonal. */
export function byConjugateGradient(
  arena: Arena,
  matrix: SparseMatrix,
  preconditioner: LinearOperator,
  sign: number,
): IterativeSolve {
  const [right, work] = [arena.vector(matrix.pattern.rows), arena.vector(matrix.pattern.rows)];
  const diagonal = arena.vectorOf(diagonalOf(viewOf(matrix)));
  const roundingLevel = (x: Vector): number => {
    multiplyEntries(diagonal, x, work);
    return ROUNDING * norm(work);
  };
  const solver = conjugateGradient(arena, matrix.pattern.rows, { ...LIMITS, roundingLevel });
  const operator: LinearOperator = (x, out) => {
    fill(0, out);
    matrix.multiplyAdd(sign, x, out);
  };
  const inverse: LinearOperator = (x, out) => {
    preconditioner(x, out);
    if (sign < 0) scale(-1, out);
  };
  return (b, x) => {
    // Squares of very small or large values would leave the range of doubles.
    const unit = maxNorm(b) || 1;
    scale(sign / unit, b, right);
    fill(0, x);
    const iterations = solver.solve(operator, right, x, inverse);
    scale(unit, x);
    return iterations;
  };
}

/** Each equation is divided by its diagonal and by the size of its species, so that all are solved equally well. */
export function byGmres(
  arena: Arena,
  matrix: SparseMatrix,
  preconditioner: LinearOperator,
  blockSizes: readonly number[],
): IterativeSolve {
  const size = matrix.pattern.rows;
  const [weights, inverseWeights, right, work] = Array.from({ length: 4 }, () => arena.vector(size));
  const diagonal = arena.vectorOf(diagonalOf(viewOf(matrix)));
  const roundingLevel = (x: Vector): number => {
    multiplyEntries(diagonal, x, work);
    multiplyEntries(weights, work, work);
    return ROUNDING * norm(work);
  };
  const solver = gmres(arena, size, { ...LIMITS, roundingLevel });
  const operator: LinearOperator = (x, out) => {
    fill(0, out);
    matrix.multiplyAdd(1, x, out);
    multiplyEntries(weights, out, out);
  };
  const inverse: LinearOperator = (x, out) => {
    multiplyEntries(inverseWeights, x, work);
    preconditioner(work, out);
  };
  return (b, x) => {
    preconditioner(b, x);
    const [pivots, forward, backward] = [diagonal.values, weights.values, inverseWeights.values];
    for (let block = 0, start = 0; block < blockSizes.length; start += blockSizes[block++]) {
      const unit = maxNorm(x.part(start, blockSizes[block])) || maxNorm(x) || 1;
      for (let i = start; i < start + blockSizes[block]; i++)
        forward[i] = 1 / (backward[i] = unit * pivots[i]);
    }
    multiplyEntries(weights, b, right);
    return solver.solve(operator, right, x, inverse);
  };
}
