import type { Expr } from "@morphogen/expr";

/** The degree of a formula as a polynomial, given that of each name; `Infinity` if it is none. */
export function polynomialDegree(formula: Expr, degreeOfName: (name: string) => number): number {
  const known = new Map<Expr, number>();
  const degreeOf = (expr: Expr): number => {
    if (expr.kind === "number") return 0;
    if (expr.kind === "name") return degreeOfName(expr.name);
    const degree = known.get(expr) ?? combined(expr, expr.args.map(degreeOf));
    known.set(expr, degree);
    return degree;
  };
  return degreeOf(formula);
}

function combined(expr: Expr, degrees: readonly number[]): number {
  const highest = Math.max(0, ...degrees);
  if (highest === 0) return 0;
  if (expr.kind !== "apply") return Infinity;
  switch (expr.operation) {
    case "+":
    case "-":
    case "negate":
    case "lagged":
      return highest;
    case "*":
      return degrees[0] + degrees[1];
    case "/":
      return degrees[1] === 0 ? highest : Infinity;
    case "if":
      return degrees[0] === 0 ? highest : Infinity;
    case "^": {
      const exponent = expr.args[1];
      const whole = exponent.kind === "number" && Number.isInteger(exponent.value) && exponent.value > 0;
      return whole ? highest * exponent.value : Infinity;
    }
    default:
      return Infinity;
  }
}
