/** What a formula can apply. Comparisons and logic give 1 or 0. */
export type Operation =
  | "+"
  | "-"
  | "*"
  | "/"
  | "^"
  | "negate"
  | "<"
  | "<="
  | ">"
  | ">="
  | "=="
  | "!="
  | "and"
  | "or"
  | "not"
  | "if"
  | "min"
  | "max"
  | "abs"
  | "sign"
  | "floor"
  | "ceil"
  | "sqrt"
  | "cbrt"
  | "exp"
  | "expm1"
  | "ln"
  | "log1p"
  | "erf"
  | "erfc"
  | "gamma"
  | "digamma"
  | "sin"
  | "cos"
  | "tan"
  | "asin"
  | "acos"
  | "atan"
  | "atan2"
  | "sinh"
  | "cosh"
  | "tanh"
  | "asinh"
  | "acosh"
  | "atanh"
  /** Its argument, marked as taken from the old time level by a linearly implicit step. */
  | "lagged";

/** A formula as plain, immutable data. Subtrees may be shared. */
export type Expr =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "apply"; readonly operation: Operation; readonly args: readonly Expr[] }
  /** A call of a plain function that is supplied by name at run time. Its derivatives are differences. */
  | { readonly kind: "external"; readonly name: string; readonly args: readonly Expr[] };

export type ExternalFunctions = Readonly<Record<string, (...args: number[]) => number>>;
