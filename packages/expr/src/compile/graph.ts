import { apply, div, mul } from "../build.js";
import { memoised } from "../traverse.js";
import type { Expr } from "../tree.js";

/** One distinct subexpression. Its arguments come before it in the graph. */
export interface GraphNode {
  readonly expr: Expr;
  readonly args: readonly number[];
  /** The same at every point, so it is computed once, before the loop. */
  readonly uniform: boolean;
}

const LARGEST_MULTIPLIED_POWER = 16;

function powerByMultiplying(base: Expr, exponent: number): Expr {
  if (exponent < 0) return div(1, powerByMultiplying(base, -exponent));
  if (exponent === 0.5) return apply("sqrt", base);
  if (exponent === 1) return base;
  if (exponent % 2 !== 0) return mul(powerByMultiplying(base, exponent - 1), base);
  const root = powerByMultiplying(base, exponent / 2);
  return mul(root, root);
}

/** A cheaper formula with the same value, where there is one. */
function cheaper(expr: Expr): Expr | undefined {
  if (expr.kind !== "apply" || expr.operation !== "^") return undefined;
  const [base, exponent] = expr.args;
  if (exponent.kind !== "number" || exponent.value === 0) return undefined;
  const size = Math.abs(exponent.value);
  const suits = size === 0.5 || (Number.isInteger(size) && size <= LARGEST_MULTIPLIED_POWER);
  return suits ? powerByMultiplying(base, exponent.value) : undefined;
}

function keyOf(expr: Expr, args: readonly number[]): string {
  if (expr.kind === "number") return Object.is(expr.value, -0) ? "-0" : String(expr.value);
  if (expr.kind !== "apply") return `${expr.kind} ${args.join()} ${expr.name}`;
  const commutes = expr.operation === "+" || expr.operation === "*";
  return `${expr.operation} ${(commutes ? args.toSorted((a, b) => a - b) : args).join()}`;
}

/** Merges equal subexpressions of the formulas, and says which node each formula is. */
export function buildGraph(
  formulas: readonly Expr[],
  isUniform: (name: string) => boolean,
): { nodes: GraphNode[]; roots: number[] } {
  const nodes: GraphNode[] = [];
  const numbers = new Map<string, number>();
  const numberOf = memoised<number>((expr, recurse) => {
    const rewritten = cheaper(expr);
    if (rewritten) return recurse(rewritten);
    const args = "args" in expr ? expr.args.map(recurse) : [];
    const key = keyOf(expr, args);
    const known = numbers.get(key);
    if (known !== undefined) return known;
    const uniform = expr.kind === "name" ? isUniform(expr.name) : args.every((arg) => nodes[arg].uniform);
    numbers.set(key, nodes.length);
    return nodes.push({ expr, args, uniform }) - 1;
  });
  return { nodes, roots: formulas.map((formula) => numberOf(formula)) };
}
