import type { Arena } from "@morphogen/wasm";
import { DirectFactorisation } from "../direct/direct-factorisation.js";
import { planElimination } from "../direct/plan.js";
import type { LinearOperator } from "../krylov/operator.js";
import type { SparseMatrix } from "../sparse/matrix.js";
import { multiply, storeMatrix, transpose, viewOf } from "../sparse/plain.js";
import { axpy, copy, fill } from "../vector.js";
import { coarsen } from "./aggregation.js";
import { matrixArguments, relaxationKernels } from "./relaxation.js";

const COARSEST = 1500;

/**
 * One cycle of algebraic multigrid with Gauss–Seidel smoothing. It is symmetric if the matrix is.
 * @param species Of each unknown, ascending.
 */
export function multigrid(arena: Arena, matrix: SparseMatrix, species: Int32Array): LinearOperator {
  const kernels = arena.kernels(relaxationKernels);
  const own = matrixArguments(arena, matrix);
  const residual = arena.vector(matrix.pattern.rows);
  const correct = coarseCorrection(arena, matrix, species);
  return (b, x) => {
    kernels.sweepForward(...own, b.offset, x.offset, residual.offset);
    correct?.(residual, x);
    kernels.sweepBackward(...own, b.offset, x.offset);
  };
}

/** Adds the coarse solution for a residual. Absent where the smoother alone will do. */
function coarseCorrection(
  arena: Arena,
  matrix: SparseMatrix,
  species: Int32Array,
): LinearOperator | undefined {
  const fine = viewOf(matrix);
  const coarsening = coarsen(fine, species);
  const size = coarsening.species.length;
  if (size === 0 || size > 0.9 * fine.rows) return undefined;
  const restricting = transpose(coarsening.prolongation);
  const product = multiply(restricting, multiply(fine, coarsening.prolongation));
  const coarse = storeMatrix(arena, transpose(transpose(product)));
  const restriction = storeMatrix(arena, restricting);
  const solve =
    size <= COARSEST
      ? exactly(arena, coarse, coarsening.species)
      : twice(arena, coarse, multigrid(arena, coarse, coarsening.species));
  const [right, solution] = [arena.vector(size), arena.vector(size)];
  return (residual, x) => {
    fill(0, right);
    restriction.multiplyAdd(1, residual, right);
    solve(right, solution);
    restriction.multiplyTransposedAdd(1, solution, x);
  };
}

/** Two cycles on each coarse level, a W-cycle, keep the convergence free of the number of levels. */
function twice(arena: Arena, matrix: SparseMatrix, cycle: LinearOperator): LinearOperator {
  const [residual, change] = [arena.vector(matrix.pattern.rows), arena.vector(matrix.pattern.rows)];
  return (b, x) => {
    cycle(b, x);
    copy(b, residual);
    matrix.multiplyAdd(-1, x, residual);
    cycle(residual, change);
    axpy(1, change, x);
  };
}

function exactly(arena: Arena, matrix: SparseMatrix, species: Int32Array): LinearOperator {
  const sizes = Array.from(new Set(species), (own) => species.lastIndexOf(own) + 1 - species.indexOf(own));
  const factors = new DirectFactorisation(
    arena,
    matrix.pattern,
    planElimination(arena, matrix.pattern),
    sizes,
  );
  factors.factorise(matrix);
  return (b, x) => factors.solve(b, x);
}
