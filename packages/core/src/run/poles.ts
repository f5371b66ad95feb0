import { evaluate, formatExpr, namesIn, type Expr } from "@morphogen/expr";
import type { Vector } from "@morphogen/wasm";
import type { Model, Poles, System } from "../contracts/index.js";
import { localSpecies, unconditionalOperations } from "./rate-parts.js";

/** Past a pole by less than this share of the denominator's range is noise, as beside a regularising 1e-12. */
const NOISE = 1e-3;
const ALGEBRAIC = ["+", "-", "*", "/", "^", "negate"];

function isAlgebraicIn(formula: Expr, species: readonly string[]): boolean {
  const seen = new Set<Expr>();
  const holds = (part: Expr): boolean => {
    if (part.kind === "number" || part.kind === "name" || seen.has(part)) return true;
    seen.add(part);
    if (part.kind === "apply" && ALGEBRAIC.includes(part.operation)) return part.args.every(holds);
    const names = namesIn(part);
    return !species.some((name) => names.has(name));
  };
  return holds(formula);
}

function factorsOf(formula: Expr): Expr[] {
  if (formula.kind !== "apply") return [formula];
  if (formula.operation === "*") return formula.args.flatMap(factorsOf);
  return formula.operation === "^" ? factorsOf(formula.args[0]) : [formula];
}

interface Denominator {
  readonly formula: Expr;
  readonly region: string;
}

/** A factor such as K + u. Where a numerator is not algebraic, as in sin(u − 1)/(u − 1), the two may vanish together. */
function asPole(model: Model, formula: Expr, numerator: Expr): Denominator | undefined {
  const local = localSpecies(model, formula);
  if (!local || !isAlgebraicIn(formula, local.names) || !isAlgebraicIn(numerator, local.names))
    return undefined;
  const zeros = Object.fromEntries(local.names.map((name) => [name, 0]));
  return evaluate(formula, { ...model.parameters, ...zeros }) === 0
    ? undefined
    : { formula, region: local.region };
}

function denominatorsOf(model: Model): Denominator[] {
  const poles = unconditionalOperations(model)
    .filter(({ operation }) => operation === "/")
    .flatMap(({ args: [numerator, denominator] }) =>
      factorsOf(denominator).flatMap((factor) => asPole(model, factor, numerator) ?? []),
    );
  return [...new Map(poles.map((pole) => [formatExpr(pole.formula), pole])).values()];
}

/** Gives the poles of a model's rates as seen from a state. Only denominators with one sign in that state count. */
export function poleFinder(model: Model, system: System): (t: number, start: Vector) => Poles {
  const denominators = denominatorsOf(model).map(({ formula, region }) => ({
    formula,
    least: system.fields.observe({ kind: "minimum", formula, region }),
    most: system.fields.observe({ kind: "maximum", formula, region }),
  }));
  return (startTime, start) => {
    const watches = denominators.flatMap(({ formula, least, most }) => {
      const [low, high] = [least(startTime, start), most(startTime, start)];
      if (!(low > 0 || high < 0)) return [];
      const distance = (t: number, u: Vector): number => (low > 0 ? least(t, u) : -most(t, u));
      const size = (t: number, u: Vector): number => Math.max(high, -low, most(t, u), -least(t, u));
      return { formula, distance, size };
    });
    return {
      reached: (t, u) => watches.some(({ distance }) => distance(t, u) <= 0),
      passed(t, u) {
        const passed = watches.find(({ distance, size }) => distance(t, u) < -NOISE * size(t, u));
        return passed && formatExpr(passed.formula);
      },
    };
  };
}
