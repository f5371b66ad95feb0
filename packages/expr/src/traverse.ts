import { apply, external } from "./build.js";
import type { Expr } from "./tree.js";

/** A recursive function of formulas that visits each shared subtree once. */
export function memoised<Result>(
  visit: (expr: Expr, recurse: (expr: Expr) => Result) => Result,
): (expr: Expr) => Result {
  const results = new Map<Expr, Result>();
  const recurse = (expr: Expr): Result => {
    if (!results.has(expr)) results.set(expr, visit(expr, recurse));
    return results.get(expr) as Result;
  };
  return recurse;
}

/** Every name in the formulas, in order of first use. */
export function namesIn(...formulas: readonly Expr[]): Set<string> {
  const names = new Set<string>();
  const collect = memoised<undefined>((expr, recurse) => {
    if (expr.kind === "name") names.add(expr.name);
    else if (expr.kind !== "number") expr.args.forEach(recurse);
    return undefined;
  });
  formulas.forEach(collect);
  return names;
}

/** A function that replaces names, and keeps subtrees shared between all the formulas that it is given. */
export function substitution(replacement: (name: string) => Expr | undefined): (expr: Expr) => Expr {
  return memoised<Expr>((expr, recurse) => {
    if (expr.kind === "number") return expr;
    if (expr.kind === "name") return replacement(expr.name) ?? expr;
    const args = expr.args.map(recurse);
    if (args.every((arg, index) => arg === expr.args[index])) return expr;
    return expr.kind === "apply" ? apply(expr.operation, ...args) : external(expr.name, args);
  });
}

/** Replaces names all at once; the replacements are not searched again. */
export function substitute(expr: Expr, replacements: Readonly<Record<string, Expr>>): Expr {
  return substitution((name) => (Object.hasOwn(replacements, name) ? replacements[name] : undefined))(expr);
}
