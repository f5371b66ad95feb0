import type { Expr, Operation } from "./tree.js";

const PRECEDENCE: Partial<Record<Operation, number>> = {
  or: 1,
  and: 2,
  not: 3,
  "<": 4,
  "<=": 4,
  ">": 4,
  ">=": 4,
  "==": 4,
  "!=": 4,
  "+": 5,
  "-": 5,
  "*": 6,
  "/": 6,
  negate: 7,
  "^": 8,
};
const COMPARISON = 4;
const SIGN = 7;

function formatWithin(expr: Expr, least: number): string {
  if (expr.kind === "name") return expr.name;
  if (expr.kind === "number") {
    if (!Number.isFinite(expr.value)) return `(${Math.sign(expr.value) || 0}/0)`;
    return expr.value < 0 && least > SIGN ? `(${expr.value})` : String(expr.value);
  }
  const name = expr.kind === "apply" ? expr.operation : expr.name;
  const own = expr.kind === "apply" ? PRECEDENCE[expr.operation] : undefined;
  if (own === undefined) return `${name}(${expr.args.map(formatExpr).join(", ")})`;

  const [a, b] = expr.args;
  let text: string;
  if (name === "negate") text = `-${formatWithin(a, own + 1)}`;
  else if (name === "not") text = `not ${formatWithin(a, own)}`;
  else if (name === "^") text = `${formatWithin(a, own + 1)}^${formatWithin(b, own)}`;
  else {
    const gap = name === "*" || name === "/" ? "" : " ";
    text = formatWithin(a, own === COMPARISON ? own + 1 : own) + gap + name + gap + formatWithin(b, own + 1);
  }
  return own < least ? `(${text})` : text;
}

/** The formula as text, with only the brackets that it needs. */
export function formatExpr(expr: Expr): string {
  return formatWithin(expr, 0);
}
