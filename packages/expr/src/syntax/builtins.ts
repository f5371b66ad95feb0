import { add, apply, div, mul, num, pow, sub } from "../build.js";
import type { Expr, Operation } from "../tree.js";

export interface BuiltinFunction {
  readonly arity: number;
  /** It also takes more arguments than `arity`. */
  readonly variadic?: boolean;
  build(...args: Expr[]): Expr;
}

function direct(operation: Operation, arity = 1): BuiltinFunction {
  return { arity, build: (...args) => apply(operation, ...args) };
}

function unary(build: (a: Expr) => Expr): BuiltinFunction {
  return { arity: 1, build };
}

function folded(operation: Operation): BuiltinFunction {
  return { arity: 2, variadic: true, build: (...args) => args.reduce((a, b) => apply(operation, a, b)) };
}

const OF_ONE_ARGUMENT: readonly Operation[] = [
  ...(["abs", "sign", "floor", "ceil", "sqrt", "cbrt", "exp", "expm1", "ln", "log1p"] as const),
  ...([
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "sinh",
    "cosh",
    "tanh",
    "asinh",
    "acosh",
    "atanh",
  ] as const),
  ...(["erf", "erfc", "gamma", "digamma"] as const),
];

export const BUILTIN_FUNCTIONS: ReadonlyMap<string, BuiltinFunction> = new Map<string, BuiltinFunction>([
  ...OF_ONE_ARGUMENT.map((operation) => [operation, direct(operation)] as const),
  ["log", direct("ln")],
  ["log10", unary((a) => div(apply("ln", a), Math.LN10))],
  ["log2", unary((a) => div(apply("ln", a), Math.LN2))],
  ["pow", direct("^", 2)],
  ["atan2", direct("atan2", 2)],
  ["sec", unary((a) => div(1, apply("cos", a)))],
  ["csc", unary((a) => div(1, apply("sin", a)))],
  ["cot", unary((a) => div(1, apply("tan", a)))],
  ["sech", unary((a) => div(1, apply("cosh", a)))],
  ["csch", unary((a) => div(1, apply("sinh", a)))],
  ["coth", unary((a) => div(1, apply("tanh", a)))],
  ["round", unary((a) => mul(apply("sign", a), apply("floor", add(apply("abs", a), 0.5))))],
  ["mod", { arity: 2, build: (a, b) => sub(a, mul(b, apply("floor", div(a, b)))) }],
  [
    "hypot",
    { arity: 2, variadic: true, build: (...args) => apply("sqrt", add(...args.map((a) => pow(a, 2)))) },
  ],
  ["if", direct("if", 3)],
  ["min", folded("min")],
  ["max", folded("max")],
  ["clip", { arity: 3, build: (f, low, high) => apply("min", apply("max", f, low), high) }],
]);

export const BUILTIN_CONSTANTS: ReadonlyMap<string, Expr> = new Map([
  ["pi", num(Math.PI)],
  ["π", num(Math.PI)],
]);
