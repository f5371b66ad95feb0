import {
  copy,
  fill,
  NumericalError,
  type Factorisation,
  type LinearSolver,
  type SparseMatrix,
} from "@morphogen/linalg";
import { KernelModule, type Vector } from "@morphogen/wasm";
import { encoded } from "./kernels/relax.generated.js";

export type SweepMethod = "auto" | "gauss-seidel" | "jacobi";

/** Sweeps are chosen if no row's other entries add up to more than this share of its diagonal. */
const STRONG_DOMINANCE = 0.3;
const TOLERANCE = 1e-11;
const MOST_SWEEPS = 1000;

type Kernel = (...sizesAndOffsets: number[]) => number;
const module = KernelModule.fromBase64<{ dominance: Kernel; relax: Kernel }>(encoded);

function offsetsOf({ pattern, entries }: SparseMatrix): number[] {
  return [pattern.rowStart.offset, pattern.column.offset, entries.offset];
}

/**
 * Relaxation for a matrix that changes at every step, where factorising would cost far more. It works row by
 * row, so tiny values keep their relative accuracy. With `auto`, a matrix that does not suit goes to `fallback`.
 */
export function sweepSolver(method: SweepMethod, fallback: LinearSolver): LinearSolver {
  return {
    analyse(arena, pattern, hints) {
      const { dominance, relax } = arena.kernels(module);
      const inverseDiagonal = arena.vector(pattern.rows).offset;
      const [rhs, old] = [arena.vector(pattern.rows), arena.vector(method === "jacobi" ? pattern.rows : 0)];
      let direct: Factorisation | undefined;
      let swept: SparseMatrix | undefined;

      function sweep(matrix: SparseMatrix, x: Vector): boolean {
        if (method === "jacobi") copy(x, old);
        const vectors = [inverseDiagonal, rhs.offset, (method === "jacobi" ? old : x).offset, x.offset];
        let [first, settled] = [0, true];
        for (const size of hints?.blockSizes ?? [pattern.rows]) {
          const change = relax(first, first + size, ...offsetsOf(matrix), ...vectors);
          settled &&= change <= TOLERANCE;
          first += size;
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
            dominance(pattern.rows, ...offsetsOf(matrix), inverseDiagonal) <= STRONG_DOMINANCE ||
            method !== "auto"
              ? matrix
              : undefined;
          if (!swept) factorised(matrix);
        },
        solve(b, x) {
          if (!swept) return direct?.solve(b, x);
          copy(b, rhs);
          fill(0, x);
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
