import { InputError, type ShiftedSolver, type Term } from "@morphogen/core";
import { axpy, copy, gmres } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import type { FaceGrid } from "./faces.js";
import { FacePreconditioner } from "./preconditioner.js";

const TOLERANCE = 1e-11;
const RESTART = 60;
const MOST_ITERATIONS = 3000;

/** Solves (I − γA)x = b without a matrix, for terms that are A·u plus a source. */
export function shiftedSolver(
  terms: readonly Term[],
  arena: Arena,
  grid: FaceGrid,
  size: number,
  start: number,
): ShiftedSolver {
  const krylov = gmres(arena, size, {
    tolerance: TOLERANCE,
    restart: RESTART,
    maxIterations: MOST_ITERATIONS,
  });
  const [source, rhs] = [arena.vector(size), arena.vector(size)];
  const preconditioner = new FacePreconditioner(arena, grid, size);
  let gamma = 0;
  function apply(x: Vector, out: Vector): void {
    copy(x, out);
    for (const term of terms) term.accumulate(start, x, -gamma, out);
    axpy(gamma, source, out);
  }
  return {
    method: "GMRES",
    shift(value) {
      gamma = value;
      for (const vector of [source, rhs]) vector.values.fill(0);
      for (const term of terms) term.accumulate(start, rhs, 1, source);
      preconditioner.fit(apply);
    },
    solve(b, x) {
      copy(b, rhs);
      copy(rhs, x);
      krylov.solve(apply, rhs, x, preconditioner.apply);
    },
    solveTransposed() {
      throw new InputError('cubed-sphere has no adjoint. Use "rbf-pu" or "fem".');
    },
  };
}
