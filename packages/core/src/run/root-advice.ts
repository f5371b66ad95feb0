import { formatExpr, type Expr } from "@morphogen/expr";
import type { Vector } from "@morphogen/wasm";
import type { Model, System } from "../contracts/index.js";
import { localSpecies, unconditionalOperations } from "./rate-parts.js";

/** An argument below this share of its largest value has as good as run out. */
const NEARLY_ZERO = 1e-6;

function isFraction({ parameters }: Model, exponent: Expr): boolean {
  if (exponent.kind === "number") return !Number.isInteger(exponent.value);
  return (
    exponent.kind === "name" &&
    Object.hasOwn(parameters, exponent.name) &&
    !Number.isInteger(parameters[exponent.name])
  );
}

/** After a failure: names a root or logarithm whose argument is about to leave its range, if there is one. */
export function rootAdvice(model: Model, system: System, t: number, u: Vector): string | undefined {
  for (const part of unconditionalOperations(model)) {
    const [formula, exponent] = part.args;
    const isRoot = part.operation === "sqrt" || (part.operation === "^" && isFraction(model, exponent));
    const isHeld = formula.kind === "apply" && ["max", "abs"].includes(formula.operation);
    const local = (isRoot || part.operation === "ln") && !isHeld && localSpecies(model, formula);
    if (!local) continue;
    const [least, most] = (["minimum", "maximum"] as const).map((kind) =>
      system.fields.observe({ kind, formula, region: local.region })(t, u),
    );
    // Where the argument is uniform, its largest value gives no scale.
    if (least > (least === most ? Number.EPSILON : NEARLY_ZERO * most)) continue;
    const argument = formatExpr(formula);
    return `${formatExpr(part)} has no value once ${argument} falls below 0, if only by rounding. If it should stop at 0, write max(${argument}, ${isRoot ? 0 : "1e-12"}) there.`;
  }
  return undefined;
}
