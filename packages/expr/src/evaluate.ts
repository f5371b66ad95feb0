import { MEANING } from "./operations.js";
import { memoised } from "./traverse.js";
import type { Expr, ExternalFunctions } from "./tree.js";

interface Instruction {
  readonly meaning: (...args: number[]) => number;
  readonly from: readonly number[];
  readonly to: number;
}

export function externalFunction(functions: ExternalFunctions, name: string): (...args: number[]) => number {
  if (!Object.hasOwn(functions, name)) throw new Error(`No function was supplied for ${name}`);
  return functions[name];
}

/** The formula as a plain function of `names`, for a few values at a time. Arrays want `compilePointwise`. */
export function evaluator(
  formula: Expr,
  names: readonly string[],
  functions: ExternalFunctions = {},
): (...values: number[]) => number {
  const registers = names.map(() => 0);
  const program: Instruction[] = [];
  const result = memoised<number>((expr, recurse) => {
    if (expr.kind === "number") return registers.push(expr.value) - 1;
    if (expr.kind === "name") {
      if (!names.includes(expr.name)) throw new Error(`No value was supplied for ${expr.name}`);
      return names.indexOf(expr.name);
    }
    const from = expr.args.map(recurse);
    const meaning = expr.kind === "apply" ? MEANING[expr.operation] : externalFunction(functions, expr.name);
    program.push({ meaning, from, to: registers.length });
    return registers.push(0) - 1;
  })(formula);

  return (...values) => {
    for (let index = 0; index < names.length; index++) registers[index] = values[index];
    for (const { meaning, from, to } of program) {
      if (from.length === 1) registers[to] = meaning(registers[from[0]]);
      else if (from.length === 2) registers[to] = meaning(registers[from[0]], registers[from[1]]);
      else registers[to] = meaning(...from.map((index) => registers[index]));
    }
    return registers[result];
  };
}

export function evaluate(
  formula: Expr,
  values: Readonly<Record<string, number>> = {},
  functions?: ExternalFunctions,
): number {
  return evaluator(formula, Object.keys(values), functions)(...Object.values(values));
}
