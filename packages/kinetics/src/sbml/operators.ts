import {
  add,
  apply,
  div,
  type Expr,
  mul,
  neg,
  num,
  ONE,
  type Operation,
  pow,
  sub,
  ZERO,
} from "@morphogen/expr";

export interface Operator {
  /** The least and the most arguments. */
  readonly arity: readonly [number, number];
  /** `qualifier` is the degree of a root or the base of a logarithm. */
  build(args: readonly Expr[], qualifier?: Expr): Expr;
}

const unary = (build: (a: Expr, qualifier?: Expr) => Expr): Operator => ({
  arity: [1, 1],
  build: ([a], qualifier) => build(a, qualifier),
});
const binary = (build: (a: Expr, b: Expr) => Expr): Operator => ({
  arity: [2, 2],
  build: ([a, b]) => build(a, b),
});
const many = (least: number, build: Operator["build"]): Operator => ({ arity: [least, Infinity], build });

const direct = (operation: Operation): Operator => unary((a) => apply(operation, a));
const reciprocalOf = (operation: Operation): Operator => unary((a) => div(ONE, apply(operation, a)));
const ofReciprocal = (operation: Operation): Operator => unary((a) => apply(operation, div(ONE, a)));

const all = (args: readonly Expr[]): Expr => args.reduce((both, next) => apply("and", both, next), ONE);
const chain = (operation: Operation): Operator =>
  many(2, (args) => all(args.slice(1).map((next, at) => apply(operation, args[at], next))));
const fold = (operation: Operation): Operator =>
  many(1, (args) => args.reduce((a, b) => apply(operation, a, b)));

/** Rounds towards zero. */
const quotient = (a: Expr, b: Expr): Expr =>
  mul(apply("sign", div(a, b)), apply("floor", apply("abs", div(a, b))));

function root(a: Expr, degree: Expr = num(2)): Expr {
  if (degree.kind === "number" && degree.value === 2) return apply("sqrt", a);
  if (degree.kind === "number" && degree.value === 3) return apply("cbrt", a);
  return pow(a, div(ONE, degree));
}

/** The MathML operators that SBML allows. */
export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  Object.entries({
    plus: many(0, (args) => add(...args)),
    times: many(0, (args) => mul(...args)),
    minus: { arity: [1, 2], build: (args) => (args.length === 1 ? neg(args[0]) : sub(args[0], args[1])) },
    divide: binary(div),
    power: binary(pow),
    quotient: binary(quotient),
    rem: binary((a, b) => sub(a, mul(b, quotient(a, b)))),
    min: fold("min"),
    max: fold("max"),
    root: unary(root),
    log: unary((a, base = num(10)) => div(apply("ln", a), apply("ln", base))),
    factorial: unary((a) => apply("gamma", add(a, ONE))),
    abs: direct("abs"),
    exp: direct("exp"),
    ln: direct("ln"),
    floor: direct("floor"),
    ceiling: direct("ceil"),
    eq: chain("=="),
    neq: binary((a, b) => apply("!=", a, b)),
    gt: chain(">"),
    geq: chain(">="),
    lt: chain("<"),
    leq: chain("<="),
    and: many(0, all),
    or: many(0, (args) => args.reduce((either, next) => apply("or", either, next), ZERO)),
    xor: many(0, (args) => args.reduce((odd, next) => apply("!=", odd, apply("!=", next, ZERO)), ZERO)),
    not: direct("not"),
    implies: binary((a, b) => apply("or", apply("not", a), b)),
    sin: direct("sin"),
    cos: direct("cos"),
    tan: direct("tan"),
    sinh: direct("sinh"),
    cosh: direct("cosh"),
    tanh: direct("tanh"),
    sec: reciprocalOf("cos"),
    csc: reciprocalOf("sin"),
    cot: reciprocalOf("tan"),
    sech: reciprocalOf("cosh"),
    csch: reciprocalOf("sinh"),
    coth: reciprocalOf("tanh"),
    arcsin: direct("asin"),
    arccos: direct("acos"),
    arctan: direct("atan"),
    arcsinh: direct("asinh"),
    arccosh: direct("acosh"),
    arctanh: direct("atanh"),
    arcsec: ofReciprocal("acos"),
    arccsc: ofReciprocal("asin"),
    arccot: ofReciprocal("atan"),
    arcsech: ofReciprocal("acosh"),
    arccsch: ofReciprocal("asinh"),
    arccoth: ofReciprocal("atanh"),
  } satisfies Record<string, Operator>),
);
