import type { Operator } from "@morphogen/core";
import { axpy, maxNorm, SparseMatrix } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { Columns } from "../dense/columns.js";
import type { BlockBasis } from "./block-basis.js";

/** The operator a → testᵀ·F(trial·a). With DEIM, F is a restriction and the bases have only its rows. */
export interface Sandwich {
  readonly operator: Operator;
  readonly trial: BlockBasis;
  readonly test: BlockBasis;
}

/** A full square matrix behind the sparse interface. */
export function denseMatrix(arena: Arena, size: number): SparseMatrix {
  const rowStart = arena.indicesOf(Array.from({ length: size + 1 }, (_, row) => row * size));
  const column = arena.indicesOf(Array.from({ length: size * size }, (_, at) => at % size));
  return SparseMatrix.zeros(arena, { rows: size, columns: size, rowStart, column });
}

/** Fills a full matrix with the images of the unit vectors. */
function tabulate(matrix: SparseMatrix, apply: (unit: Vector, image: Vector) => void): SparseMatrix {
  const { rows } = matrix.pattern;
  matrix.entries.arena.withScratch((scratch) => {
    const [unit, image] = [scratch.vector(rows), scratch.vector(rows)];
    for (let column = 0; column < rows; column++) {
      unit.values.fill(0)[column] = 1;
      image.values.fill(0);
      apply(unit, image);
      image.values.forEach((value, row) => (matrix.entries.values[row * rows + column] = value));
    }
  });
  return matrix;
}

/** Goes through the large vectors at every call. */
export function projected(arena: Arena, { operator, trial, test }: Sandwich): Operator {
  const [state, value] = [arena.vector(trial.rows), arena.vector(trial.rows)];
  const linearised = (kind: "jacobian" | "laggedJacobian"): Pick<Operator, typeof kind> | undefined => {
    let matrix: SparseMatrix | undefined;
    const jacobian = (t: number, a: Vector): SparseMatrix => {
      trial.lift(a, state);
      const large = operator[kind]?.(t, state);
      return tabulate((matrix ??= denseMatrix(arena, a.length)), (unit, image) => {
        trial.lift(unit, state);
        value.values.fill(0);
        large?.multiplyAdd(1, state, value);
        test.addProjection(1, value, image);
      });
    };
    return kind in operator ? { [kind]: jacobian } : undefined;
  };
  const { linear, timeDependent, constantJacobian } = operator;
  return {
    linear,
    timeDependent,
    constantJacobian,
    accumulate(t, a, factor, out) {
      trial.lift(a, state);
      value.values.fill(0);
      operator.accumulate(t, state, 1, value);
      test.addProjection(factor, value, out);
    },
    ...linearised("jacobian"),
    ...linearised("laggedJacobian"),
  };
}

/**
 * An affine operator as a small matrix and a source, made again when `revision` changes. A source that changes with
 * time is taken from `sources` at every call.
 */
export function precomputed(
  arena: Arena,
  exact: Operator,
  sources: Operator,
  size: number,
  revision: () => number,
): Operator {
  const matrix = denseMatrix(arena, size);
  // By rows, which is how its transpose is stored by columns.
  const transpose = new Columns(size, size, matrix.entries);
  const [zero, source] = [arena.vector(size), arena.vector(size)];
  let [madeFor, hasSource] = [-1, false];

  function current(t: number): SparseMatrix {
    if (madeFor === revision()) return matrix;
    source.values.fill(0);
    exact.accumulate(t, zero, 1, source);
    hasSource = maxNorm(source) !== 0;
    madeFor = revision();
    // A large source would swamp a unit vector's image in a difference, so there the Jacobian is asked for.
    const jacobian = hasSource ? exact.jacobian?.(t, zero) : undefined;
    return tabulate(matrix, (unit, image) => {
      if (jacobian) return jacobian.multiplyAdd(1, unit, image);
      exact.accumulate(t, unit, 1, image);
      axpy(-1, source, image);
    });
  }

  return {
    linear: true,
    timeDependent: exact.timeDependent,
    constantJacobian: true,
    accumulate(t, a, factor, out) {
      current(t);
      transpose.addProjection(factor, a.offset, out.offset);
      if (exact.timeDependent) sources.accumulate(t, zero, factor, out);
      else if (hasSource) axpy(factor, source, out);
    },
    jacobian: current,
  };
}
