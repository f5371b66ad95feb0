import type { Logger } from "@morphogen/core";
import { div, type Expr, mul, namesIn, num, ONE, substitute, sym, ZERO } from "@morphogen/expr";
import type { Quantity, Symbols } from "./symbols.js";

/** Replaces each name for which `meaning` gives a formula. */
export function writeOut(formula: Expr, meaning: (name: string) => Expr | undefined): Expr {
  const replacements = [...namesIn(formula)].map((name) => [name, meaning(name) ?? sym(name)] as const);
  return substitute(formula, Object.fromEntries(replacements));
}

/** Computes each quantity's formula once, and refuses one that needs itself. */
export function once(compute: (quantity: Quantity) => Expr): (quantity: Quantity) => Expr {
  const known = new Map<Quantity, Expr | undefined>();
  return (quantity) => {
    if (known.has(quantity))
      return known.get(quantity) ?? quantity.element.refuse(`"${quantity.name}" depends on itself.`);
    known.set(quantity, undefined);
    const formula = compute(quantity);
    known.set(quantity, formula);
    return formula;
  };
}

function statedSpeciesValue(species: Quantity, symbols: Symbols): Expr | undefined {
  const { element } = species;
  const size = sym(symbols.compartmentOf(element).name);
  const isConcentration = symbols.volumeOf(species) !== undefined;
  const [amount, concentration] = [element.number("initialAmount"), element.number("initialConcentration")];
  if (amount !== undefined) return isConcentration ? div(num(amount), size) : num(amount);
  if (concentration !== undefined)
    return isConcentration ? num(concentration) : mul(num(concentration), size);
  return undefined;
}

function statedValue(quantity: Quantity, symbols: Symbols, logger: Logger): Expr {
  const { element, name, initialAssignment } = quantity;
  const formula = symbols.definition(quantity) ?? (initialAssignment && symbols.math(initialAssignment));
  if (formula) return formula;
  if (element.tag === "speciesReference") return num(element.number("stoichiometry") ?? 1);
  if (element.tag === "compartment") {
    const size = element.number("size");
    if (size === undefined && element.number("spatialDimensions") !== 0) {
      logger.warn(`The SBML compartment "${name}" has no size, so it is taken as 1.`);
    }
    return size === undefined ? ONE : num(size);
  }
  const value = element.number("value");
  const stated =
    element.tag === "species"
      ? statedSpeciesValue(quantity, symbols)
      : value === undefined
        ? undefined
        : num(value);
  return stated ?? element.refuse(`The ${element.tag} "${name}" has no value to start from. Give it one.`);
}

/** Each quantity's value at t = 0, as a formula of the constants, so that it follows when a user sets one. */
export function initialValues(
  symbols: Symbols,
  isConstant: (quantity: Quantity) => boolean,
  logger: Logger,
): (quantity: Quantity) => Expr {
  const initialValue = once((quantity): Expr =>
    writeOut(statedValue(quantity, symbols, logger), (name) => {
      const other = symbols.named(name);
      if (!other) return ZERO;
      const value = initialValue(other);
      return isConstant(other) ? undefined : value;
    }),
  );
  return initialValue;
}
