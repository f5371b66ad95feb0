import { add, apply, div, external, isZero, mul, neg, ONE, pow, sub, ZERO } from "./build.js";
import { memoised } from "./traverse.js";
import type { Expr, Operation } from "./tree.js";

type Application = Extract<Expr, { kind: "apply" }>;

/** The cube root of the unit roundoff balances truncation against rounding in a central difference. */
const RELATIVE_STEP = 6e-6;
const STEP_AT_ZERO = 1e-12;

function centralDifference(f: (argument: Expr) => Expr, at: Expr): Expr {
  const step = apply("if", apply("==", at, 0), STEP_AT_ZERO, mul(RELATIVE_STEP, apply("abs", at)));
  return div(sub(f(add(at, step)), f(sub(at, step))), mul(2, step));
}

function gaussian(a: Expr): Expr {
  return mul(2 / Math.sqrt(Math.PI), apply("exp", neg(pow(a, 2))));
}

/** f′(a) for the functions of one argument, given a and f(a). */
const SLOPES: Partial<Record<Operation, (a: Expr, f: Expr) => Expr>> = {
  negate: () => neg(1),
  abs: (a) => apply("sign", a),
  sqrt: (_, f) => div(0.5, f),
  cbrt: (_, f) => div(1, mul(3, pow(f, 2))),
  exp: (_, f) => f,
  expm1: (a) => apply("exp", a),
  ln: (a) => div(1, a),
  log1p: (a) => div(1, add(1, a)),
  erf: gaussian,
  erfc: (a) => neg(gaussian(a)),
  gamma: (a, f) => mul(f, apply("digamma", a)),
  digamma: (a) => centralDifference((argument) => apply("digamma", argument), a),
  sin: (a) => apply("cos", a),
  cos: (a) => neg(apply("sin", a)),
  tan: (_, f) => add(1, pow(f, 2)),
  asin: (a) => div(1, apply("sqrt", sub(1, pow(a, 2)))),
  acos: (a) => div(-1, apply("sqrt", sub(1, pow(a, 2)))),
  atan: (a) => div(1, add(1, pow(a, 2))),
  sinh: (a) => apply("cosh", a),
  cosh: (a) => apply("sinh", a),
  tanh: (_, f) => sub(1, pow(f, 2)),
  asinh: (a) => div(1, apply("sqrt", add(pow(a, 2), 1))),
  acosh: (a) => div(1, apply("sqrt", sub(pow(a, 2), 1))),
  atanh: (a) => div(1, sub(1, pow(a, 2))),
  lagged: () => ONE,
};

function chainRule(expr: Application, [da, db, dc]: readonly Expr[]): Expr {
  const [a, b] = expr.args;
  switch (expr.operation) {
    case "+":
      return add(da, db);
    case "-":
      return sub(da, db);
    case "*":
      return add(mul(da, b), mul(a, db));
    case "/":
      return div(sub(da, mul(expr, db)), b);
    case "^": {
      // 0^b does not change with b, but the general rule would give 0·∞.
      const byExponent = apply("if", apply("==", a, 0), 0, mul(expr, apply("ln", a)));
      return add(mul(b, pow(a, sub(b, 1)), da), mul(byExponent, db));
    }
    case "if":
      return apply("if", a, db, dc);
    case "min":
      return apply("if", apply("<=", a, b), da, db);
    case "max":
      return apply("if", apply(">=", a, b), da, db);
    case "atan2":
      return div(sub(mul(b, da), mul(a, db)), add(pow(a, 2), pow(b, 2)));
    default:
      // What has no slope listed is constant between its jumps.
      return mul(SLOPES[expr.operation]?.(a, expr) ?? ZERO, da);
  }
}

export interface DerivativeOptions {
  /** Treat whatever is marked `lagged` as a constant. @defaultValue false */
  readonly holdLagged?: boolean;
}

/** The derivative along a direction in which each name changes at the rate `slopeOf(name)`. */
export function differentiateAlong(
  formula: Expr,
  slopeOf: (name: string) => Expr,
  options: DerivativeOptions = {},
): Expr {
  return memoised<Expr>((expr, recurse) => {
    if (expr.kind === "number") return ZERO;
    if (expr.kind === "name") return slopeOf(expr.name);
    if (expr.kind === "apply" && expr.operation === "lagged" && options.holdLagged) return ZERO;
    const slopes = expr.args.map(recurse);
    if (slopes.every(isZero)) return ZERO;
    if (expr.kind === "apply") return chainRule(expr, slopes);
    const partial = (index: number): Expr =>
      centralDifference((argument) => external(expr.name, expr.args.with(index, argument)), expr.args[index]);
    return add(...slopes.map((slope, index) => mul(partial(index), slope)));
  })(formula);
}

/** The partial derivative by one name. */
export function differentiate(formula: Expr, name: string, options?: DerivativeOptions): Expr {
  return differentiateAlong(formula, (other) => (other === name ? ONE : ZERO), options);
}

/** Whether the formula is affine in the names that `isVariable` picks, taken together. */
export function isAffine(formula: Expr, isVariable: (name: string) => boolean): boolean {
  // 0 for constant, 1 for affine, and more for anything else. Derivatives would miss a jump such as u > 0.
  const degree = memoised<number>((expr, recurse) => {
    if (expr.kind === "number") return 0;
    if (expr.kind === "name") return Number(isVariable(expr.name));
    const degrees = expr.args.map(recurse);
    const highest = Math.max(0, ...degrees);
    if (highest === 0) return 0;
    if (expr.kind === "external") return 2;
    if (["+", "-", "negate"].includes(expr.operation)) return highest;
    if (expr.operation === "*") return Math.min(2, degrees[0] + degrees[1]);
    if (expr.operation === "/" && degrees[1] === 0) return highest;
    if (expr.operation === "if" && degrees[0] === 0) return highest;
    return 2;
  });
  return degree(formula) <= 1;
}
