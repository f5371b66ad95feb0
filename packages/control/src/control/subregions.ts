import type { Exchange, IntegralCost, Model, Problem, Species } from "@morphogen/core";
import { differentiate, isZero, sub, substitution, ZERO, type Expr } from "@morphogen/expr";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import { mentions, namesOf } from "./check.js";

interface Separated {
  /** The formula with those controls at 0. */
  readonly rest: Expr;
  /** What the controls of each subregion add there. */
  readonly extras: readonly { readonly control: Species; readonly formula: Expr }[];
}

function without(formula: Expr, controls: readonly Species[]): Expr {
  const names = controls.flatMap(({ name }) => namesOf(name));
  return substitution((name) => (names.includes(name) ? ZERO : undefined))(formula);
}

/**
 * A control is 0 outside its subregion, but a discretisation knows no values there. So a formula on `region` is
 * split into parts that each have all their values. One that couples two subregions stays whole, and is refused.
 */
function separate(
  { model, domain }: Problem,
  names: readonly string[],
  formula: Expr,
  region: string,
): Separated {
  const dimensionOf = (name: string): number | undefined =>
    name === WHOLE_DOMAIN ? domain.dimension : domain.regions.get(name);
  const partial = model.species.filter(
    (one) =>
      names.includes(one.name) &&
      mentions([formula], one.name) &&
      ![WHOLE_DOMAIN, region].includes(one.region) &&
      dimensionOf(one.region) === dimensionOf(region),
  );
  const elsewhere = (control: Species): Species[] =>
    partial.filter((other) => other.region !== control.region);
  const couples = partial.some((control) => {
    const slopes = namesOf(control.name).map((name) => differentiate(formula, name));
    return elsewhere(control).some((other) => mentions(slopes, other.name));
  });
  if (couples) return { rest: formula, extras: [] };
  const rest = without(formula, partial);
  const extras = partial
    .filter((control) => partial.find((other) => other.region === control.region) === control)
    .map((control) => ({ control, formula: sub(without(formula, elsewhere(control)), rest) }));
  return { rest, extras: extras.filter((extra) => !isZero(extra.formula)) };
}

/** What a control on a subregion adds to a reaction becomes an exchange. A control has no equation to lose it from. */
export function withSubregionControls(problem: Problem, controls: readonly string[]): Model {
  const exchanges: Exchange[] = [...problem.model.exchanges];
  const species = problem.model.species.map((one) => {
    if (one.uniform) return one;
    const { rest, extras } = separate(problem, controls, one.reaction, one.region);
    exchanges.push(
      ...extras.map(({ control, formula }) => ({ from: control.name, to: one.name, rate: formula })),
    );
    return extras.length === 0 ? one : { ...one, reaction: rest };
  });
  return { ...problem.model, species, exchanges };
}

export function overSubregions(
  problem: Problem,
  controls: readonly string[],
  cost: IntegralCost,
): IntegralCost[] {
  if (cost.region !== WHOLE_DOMAIN) return [cost];
  const { rest, extras } = separate(problem, controls, cost.integrand, cost.region);
  return [
    { ...cost, integrand: rest },
    ...extras.map(({ control, formula }) => ({ ...cost, integrand: formula, region: control.region })),
  ];
}
