// Constructors that simplify as they go. They never reorder arithmetic, so rounding stays as written.
import { MEANING } from "./operations.js";
import type { Expr, Operation } from "./tree.js";

/** A formula, or a number that stands for itself. */
export type Operand = Expr | number;

export function num(value: number): Expr {
  return { kind: "number", value };
}

export function sym(name: string): Expr {
  return { kind: "name", name };
}

export const ZERO = num(0);
export const ONE = num(1);

function toExpr(operand: Operand): Expr {
  return typeof operand === "number" ? num(operand) : operand;
}

function is(expr: Expr, value: number): boolean {
  return expr.kind === "number" && expr.value === value;
}

export function isZero(expr: Expr): boolean {
  return is(expr, 0);
}

function negated(expr: Expr): Expr | undefined {
  return expr.kind === "apply" && expr.operation === "negate" ? expr.args[0] : undefined;
}

function simplified(operation: Operation, [a, b, c]: readonly Expr[]): Expr | undefined {
  switch (operation) {
    case "+":
      if (isZero(a)) return b;
      if (isZero(b)) return a;
      return negated(b) && sub(a, neg(b));
    case "-":
      if (isZero(a)) return neg(b);
      if (isZero(b)) return a;
      return negated(b) && add(a, neg(b));
    case "*":
      if (isZero(a) || isZero(b)) return ZERO;
      if (is(a, 1)) return b;
      if (is(b, 1)) return a;
      if (is(a, -1)) return neg(b);
      return is(b, -1) ? neg(a) : undefined;
    case "/":
      return isZero(a) || is(b, 1) ? a : undefined;
    case "^":
      if (isZero(b)) return ONE;
      return is(b, 1) ? a : undefined;
    case "negate":
      return negated(a);
    case "if":
      if (a.kind === "number") return a.value !== 0 ? b : c;
      return b.kind === "number" && is(c, b.value) ? b : undefined;
    default:
      return undefined;
  }
}

export function apply(operation: Operation, ...operands: readonly Operand[]): Expr {
  const args = operands.map(toExpr);
  if (args.every((arg) => arg.kind === "number"))
    return num(MEANING[operation](...args.map((arg) => arg.value)));
  return simplified(operation, args) ?? { kind: "apply", operation, args };
}

export function external(name: string, args: readonly Expr[]): Expr {
  return { kind: "external", name, args };
}

export function add(...terms: readonly Operand[]): Expr {
  return terms.reduce<Expr>((sum, term) => apply("+", sum, term), ZERO);
}

export function mul(...factors: readonly Operand[]): Expr {
  return factors.reduce<Expr>((product, factor) => apply("*", product, factor), ONE);
}

export function sub(a: Operand, b: Operand): Expr {
  return apply("-", a, b);
}

export function div(a: Operand, b: Operand): Expr {
  return apply("/", a, b);
}

export function pow(base: Operand, exponent: Operand): Expr {
  return apply("^", base, exponent);
}

export function neg(a: Operand): Expr {
  return apply("negate", a);
}
