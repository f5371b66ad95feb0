import { FormulaError, type Expr } from "@morphogen/expr";

/** Derivatives and the compiler recurse over a formula, so its depth must leave room on the stack. */
const DEEPEST = 1000;
const MOST_OPERATIONS = 20_000;

export const TOO_LARGE = "Written out, this is too large a formula";

/** Refuses what definitions or derivatives have blown up. A part that is shared counts once. */
export function checkFormulaSize(formula: Expr, offset = 0): Expr {
  const refuse = (excess: string): never => {
    throw new FormulaError(`${TOO_LARGE}: ${excess}. Use fewer levels of definitions or of diff.`, offset);
  };
  const heights = new Map<Expr, number>();
  const heightOf = (expr: Expr, depth: number): number => {
    if (expr.kind === "number" || expr.kind === "name") return 0;
    let height = heights.get(expr);
    if (depth + (height ?? 1) > DEEPEST) refuse(`it chains more than ${DEEPEST} operations`);
    if (height === undefined) {
      height = 1;
      for (const arg of expr.args) height = Math.max(height, 1 + heightOf(arg, depth + 1));
      if (heights.set(expr, height).size > MOST_OPERATIONS)
        refuse(`it has over ${MOST_OPERATIONS} operations`);
    }
    return height;
  };
  heightOf(formula, 0);
  return formula;
}
