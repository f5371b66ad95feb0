// Small vectors and matrices of formulas.
import { add, apply, div, mul, neg, ONE, type Expr } from "@morphogen/expr";

export type ExprVector = readonly Expr[];

export function dot(a: ExprVector, b: ExprVector): Expr {
  return add(...a.map((entry, k) => mul(entry, b[k])));
}

export function scaled(factor: Expr | number, vector: ExprVector): Expr[] {
  return vector.map((entry) => mul(factor, entry));
}

export function lengthOf(vector: ExprVector): Expr {
  return vector.length === 1 ? apply("abs", vector[0]) : apply("sqrt", dot(vector, vector));
}

/** Σ weights[k]·vectors[k], which has `size` entries. */
export function combination(weights: ExprVector, vectors: readonly ExprVector[], size: number): Expr[] {
  return Array.from({ length: size }, (_, axis) =>
    dot(
      weights,
      vectors.map((vector) => vector[axis]),
    ),
  );
}

function cofactor(rows: readonly ExprVector[], row: number, column: number): Expr {
  const minor = determinant(rows.toSpliced(row, 1).map((entries) => entries.toSpliced(column, 1)));
  return (row + column) % 2 === 0 ? minor : neg(minor);
}

export function determinant(rows: readonly ExprVector[]): Expr {
  return rows.length === 0
    ? ONE
    : dot(
        rows[0],
        rows.map((_, column) => cofactor(rows, 0, column)),
      );
}

export function inverseTransposed(rows: readonly ExprVector[]): Expr[][] {
  const reciprocal = div(1, determinant(rows));
  return rows.map((_, row) => rows.map((_, column) => mul(cofactor(rows, row, column), reciprocal)));
}
