import {
  copy,
  NumericalError,
  type Factorisation,
  type LinearSolver,
  type SparseMatrix,
} from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";

export type SweepMethod = "auto" | "gauss-seidel" | "jacobi";

/** Sweeps are chosen if no row's other entries add up to more than this share of its diagonal. */
const STRONG_DOMINANCE = 0.3;
const TOLERANCE = 1e-11;
const MOST_SWEEPS = 1000;

/** Fills `inverseDiagonal`, and returns the largest ratio of a row's other entries to its diagonal. */
function dominanceOf({ pattern, entries }: SparseMatrix, inverseDiagonal: Float64Array): number {
  const [rowStart, column, values] = [pattern.rowStart.values, pattern.column.values, entries.values];
  let worst = 0;
  for (let row = 0; row < pattern.rows; row++) {
    let [sum, diagonal] = [0, 0];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (column[k] === row) diagonal = values[k];
      else sum += Math.abs(values[k]);
    }
    inverseDiagonal[row] = 1 / diagonal;
    worst = Math.max(worst, diagonal === 0 ? Infinity : sum / Math.abs(diagonal));
  }
  return worst;
}

/** Relaxes some rows, reading `from` and writing `to`, and says whether they have settled. */
function relax(
  matrix: SparseMatrix,
  inverseDiagonal: Float64Array,
  b: Float64Array,
  from: Float64Array,
  to: Float64Array,
  first: number,
  last: number,
): boolean {
  const [rowStart, column, values] = [
    matrix.pattern.rowStart.values,
    matrix.pattern.column.values,
    matrix.entries.values,
  ];
  let [change, size] = [0, 0];
  for (let row = first, k = rowStart[first]; row < last; row++) {
    let residual = b[row];
    for (const end = rowStart[row + 1]; k < end; k++) residual -= values[k] * from[column[k]];
    const step = residual * inverseDiagonal[row];
    const value = (to[row] = from[row] + step);
    if (!(Math.abs(step) <= change)) change = Math.abs(step);
    if (Math.abs(value) > size) size = Math.abs(value);
  }
  return change <= TOLERANCE * size;
}

/**
 * Relaxation for a matrix that changes at every step, where factorising would cost far more. It works row by
 * row, so tiny values keep their relative accuracy. With `auto`, a matrix that does not suit goes to `fallback`.
 */
export function sweepSolver(method: SweepMethod, fallback: LinearSolver): LinearSolver {
  return {
    analyse(arena, pattern, hints) {
      const inverseDiagonal = new Float64Array(pattern.rows);
      const [rhs, old] = [arena.vector(pattern.rows), arena.vector(method === "jacobi" ? pattern.rows : 0)];
      let direct: Factorisation | undefined;
      let swept: SparseMatrix | undefined;

      function sweep(matrix: SparseMatrix, x: Vector): boolean {
        if (method === "jacobi") copy(x, old);
        const from = (method === "jacobi" ? old : x).values;
        let [first, settled] = [0, true];
        for (const size of hints?.blockSizes ?? [pattern.rows]) {
          settled =
            relax(matrix, inverseDiagonal, rhs.values, from, x.values, first, (first += size)) && settled;
        }
        return settled;
      }

      function factorised(matrix: SparseMatrix): Factorisation {
        direct ??= fallback.analyse(arena, pattern, hints);
        direct.factorise(matrix);
        return direct;
      }

      return {
        method: method === "jacobi" ? "Jacobi sweeps" : "Gauss–Seidel sweeps",
        factorise(matrix) {
          swept =
            dominanceOf(matrix, inverseDiagonal) <= STRONG_DOMINANCE || method !== "auto"
              ? matrix
              : undefined;
          if (!swept) factorised(matrix);
        },
        solve(b, x) {
          if (!swept) return direct?.solve(b, x);
          copy(b, rhs);
          x.values.fill(0);
          for (let count = 0; count < MOST_SWEEPS; count++) if (sweep(swept, x)) return;
          throw new NumericalError(
            "not-converged",
            'the sweeps do not converge, so the matrix needs solver: "direct"',
          );
        },
        solveTransposed: (b, x) => (swept ? factorised(swept) : direct)?.solveTransposed(b, x),
      };
    },
  };
}
