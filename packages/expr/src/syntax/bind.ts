import { apply, num, sym } from "../build.js";
import type { Expr } from "../tree.js";
import { BUILTIN_CONSTANTS, BUILTIN_FUNCTIONS } from "./builtins.js";
import { FormulaError } from "./errors.js";
import { parseSyntax, type Syntax } from "./parse.js";

export type CallSyntax = Extract<Syntax, { kind: "call" }>;

/** Gives names their meaning. Whatever it knows hides the built-in of that name. */
export interface NameScope {
  value(name: string, offset: number): Expr | undefined;
  /** `bind` resolves an argument in this same scope. */
  call(call: CallSyntax, bind: (argument: Syntax) => Expr): Expr | undefined;
  /** The message for a name that is neither in this scope nor among `builtins`. */
  unknown(name: string, role: "value" | "function", builtins: readonly string[]): string;
}

export function checkArity(call: CallSyntax, arity: number, variadic = false): void {
  const given = call.args.length;
  if (given === arity || (variadic && given > arity)) return;
  const wanted = `${variadic ? "at least " : ""}${arity} argument${arity === 1 ? "" : "s"}`;
  throw new FormulaError(`${call.name} takes ${wanted}, not ${given}.`, call.offset);
}

export function bindSyntax(root: Syntax, scope: NameScope): Expr {
  function bindName(name: string, offset: number): Expr {
    const value = scope.value(name, offset) ?? BUILTIN_CONSTANTS.get(name);
    if (!value) throw new FormulaError(scope.unknown(name, "value", [...BUILTIN_CONSTANTS.keys()]), offset);
    return value;
  }

  function bindBuiltin(call: CallSyntax): Expr {
    const builtin = BUILTIN_FUNCTIONS.get(call.name);
    if (!builtin) {
      throw new FormulaError(
        scope.unknown(call.name, "function", [...BUILTIN_FUNCTIONS.keys()]),
        call.offset,
      );
    }
    if (call.args.length === 1 && (call.name === "min" || call.name === "max")) {
      const advice = `Over a whole field, a report has ${call.name}imum(u).`;
      throw new FormulaError(`${call.name} takes at least 2 arguments, not 1. ${advice}`, call.offset);
    }
    checkArity(call, builtin.arity, builtin.variadic);
    return builtin.build(...call.args.map(bind));
  }

  function bind(syntax: Syntax): Expr {
    switch (syntax.kind) {
      case "number":
        return num(syntax.value);
      case "name":
        return bindName(syntax.name, syntax.offset);
      case "operator":
        return apply(syntax.operation, ...syntax.args.map(bind));
      case "call":
        return scope.call(syntax, bind) ?? bindBuiltin(syntax);
    }
  }
  return bind(root);
}

/** Reads a formula in which every name but the built-in ones stands for itself. */
export function parseFormula(text: string): Expr {
  return bindSyntax(parseSyntax(text), {
    value: (name) => BUILTIN_CONSTANTS.get(name) ?? sym(name),
    call: () => undefined,
    unknown: (name) => `Unknown function "${name}".`,
  });
}
