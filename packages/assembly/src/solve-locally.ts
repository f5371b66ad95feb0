import {
  add,
  apply,
  differentiate,
  div,
  isAffine,
  isZero,
  mul,
  namesIn,
  sub,
  substitution,
  ZERO,
  type Expr,
} from "@morphogen/expr";

/** `residual` = 0, to be solved for `name` from the guess `start`. */
export interface LocalEquation {
  readonly name: string;
  readonly residual: Expr;
  readonly start: Expr;
}

const STEPS = 12;
/** In the first steps a value may not change sign: saturating rates have a pole just below zero. */
const GUARDED_STEPS = 6;
/** Newton's method converges quadratically, so a last step this small leaves an error near rounding. */
const LAST_STEP = 1e-6;

/**
 * The solution of a few equations as formulas: exact if they are affine, and otherwise by steps of Newton's method.
 * Where those do not converge it is NaN, so that the step fails instead of taking a wrong flux.
 */
export function solveLocally(equations: readonly LocalEquation[]): Map<string, Expr> {
  const solved = new Map<string, Expr>();
  // The smallest group that needs nothing else goes first, so that one nonlinear equation spoils no others.
  for (let open = equations; open.length > 0; open = open.filter(({ name }) => !solved.has(name))) {
    const groups = open.map((equation) => neededBy(equation, open));
    const group = groups.reduce((smallest, other) => (other.length < smallest.length ? other : smallest));
    const withSolved = substitution((name) => solved.get(name));
    const values = solveTogether(
      group.map((equation) => ({ ...equation, residual: withSolved(equation.residual) })),
    );
    group.forEach(({ name }, index) => solved.set(name, values[index]));
  }
  return solved;
}

function neededBy(first: LocalEquation, equations: readonly LocalEquation[]): LocalEquation[] {
  const needed = new Set([first]);
  for (const { residual } of needed) {
    const names = namesIn(residual);
    for (const other of equations) if (names.has(other.name)) needed.add(other);
  }
  return [...needed];
}

function ifSettled(value: Expr, change: Expr, start: Expr): Expr {
  const size = add(apply("abs", value), apply("abs", start));
  return apply("if", apply("<=", apply("abs", change), mul(LAST_STEP, size)), value, NaN);
}

function solveTogether(equations: readonly LocalEquation[]): Expr[] {
  const names = equations.map(({ name }) => name);
  const affine = equations.every(({ residual }) => isAffine(residual, (name) => names.includes(name)));
  const augmented = equations.map(({ residual }) => [
    ...names.map((name) => differentiate(residual, name)),
    residual,
  ]);
  let values = equations.map(({ start }) => start);
  for (let step = 0; step < (affine ? 1 : STEPS); step++) {
    const current = values;
    const atCurrent = substitution((name) => current[names.indexOf(name)]);
    values = eliminate(augmented.map((row) => row.map(atCurrent))).map((change, index) => {
      const next = sub(current[index], change);
      if (step === STEPS - 1) return ifSettled(next, change, equations[index].start);
      if (affine || step >= GUARDED_STEPS) return next;
      return apply(
        "if",
        apply("<", mul(apply("sign", current[index]), next), 0),
        mul(0.01, current[index]),
        next,
      );
    });
  }
  return values;
}

/** Gaussian elimination on rows that end with their right side. An unknown with a zero pivot stays zero. */
function eliminate(rows: Expr[][]): Expr[] {
  const size = rows.length;
  const inverses = rows.map((row, k) => {
    const inverse = apply("if", apply("==", row[k], 0), 0, div(1, row[k]));
    for (const below of rows.slice(k + 1).filter((other) => !isZero(other[k]))) {
      const factor = mul(below[k], inverse);
      for (let j = k + 1; j <= size; j++) below[j] = sub(below[j], mul(factor, row[j]));
    }
    return inverse;
  });
  const solution = rows.map(() => ZERO);
  for (let k = size - 1; k >= 0; k--) {
    solution[k] = mul(
      inverses[k],
      sub(rows[k][size], add(...solution.map((value, j) => mul(rows[k][j], value)))),
    );
  }
  return solution;
}
