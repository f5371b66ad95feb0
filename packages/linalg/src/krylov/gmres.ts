import type { Arena } from "@morphogen/wasm";
import { axpy, copy, dot, fill, scale } from "../vector.js";
import {
  DEFAULT_TOLERANCE,
  findResidual,
  isSolved,
  norm,
  unconverged,
  type KrylovOptions,
  type KrylovSolver,
} from "./operator.js";

export interface GmresOptions extends KrylovOptions {
  /** How many vectors to keep. @defaultValue 30 */
  readonly restart?: number;
}

/** The small least-squares problem of GMRES, kept triangular by Givens rotations. */
class LeastSquares {
  private readonly columns: number[][] = [];
  private readonly rotations: [number, number][] = [];
  private readonly right: number[];

  constructor(residual: number) {
    this.right = [residual];
  }

  /** Adds a column of the Hessenberg matrix, and returns the norm of the residual. */
  add(column: number[]): number {
    const rotate = (values: number[], i: number): void => {
      const [cos, sin] = this.rotations[i];
      [values[i], values[i + 1]] = [
        cos * values[i] + sin * values[i + 1],
        cos * values[i + 1] - sin * values[i],
      ];
    };
    const last = this.columns.push(column) - 1;
    for (let i = 0; i < last; i++) rotate(column, i);
    const length = Math.hypot(column[last], column[last + 1]);
    this.rotations.push([column[last] / length, column[last + 1] / length]);
    this.right.push(0);
    rotate(column, last);
    rotate(this.right, last);
    return Math.abs(this.right[last + 1]);
  }

  solution(): number[] {
    const values = this.right.slice(0, -1);
    for (let j = values.length - 1; j >= 0; j--) {
      values[j] /= this.columns[j][j];
      for (let i = 0; i < j; i++) values[i] -= this.columns[j][i] * values[j];
    }
    return values;
  }
}

/** Restarted GMRES (Saad and Schultz, 1986). It preconditions on the right, so it measures the true residual. */
export function gmres(arena: Arena, size: number, options: GmresOptions = {}): KrylovSolver {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = 1000 } = options;
  const restart = Math.min(options.restart ?? 30, size);
  const basis = Array.from({ length: restart + 1 }, () => arena.vector(size));
  const work = arena.vector(size);
  return {
    solve(operator, b, x, preconditioner = copy) {
      const reference = norm(b);
      if (reference === 0) fill(0, x);
      for (let iteration = 0; ;) {
        let left = findResidual(operator, b, x, basis[0]);
        if (isSolved(options, left, reference, x)) return iteration;
        if (iteration >= maxIterations || !Number.isFinite(left))
          throw unconverged("GMRES", iteration, left / reference);
        const problem = new LeastSquares(left);
        for (
          let j = 0, length = left;
          j < restart && left > tolerance * reference && iteration < maxIterations;
          j++
        ) {
          const next = basis[j + 1];
          scale(1 / length, basis[j]);
          preconditioner(basis[j], work);
          operator(work, next);
          const column = basis.slice(0, j + 1).map((earlier) => {
            const overlap = dot(earlier, next);
            axpy(-overlap, earlier, next);
            return overlap;
          });
          length = norm(next);
          left = problem.add([...column, length]);
          iteration++;
        }
        fill(0, work);
        problem.solution().forEach((weight, j) => axpy(weight, basis[j], work));
        preconditioner(work, basis[0]);
        axpy(1, basis[0], x);
      }
    },
  };
}
