import { conditionsOf, diffusionFormulas, InputError, type IntegralCost } from "@morphogen/core";
import { namesIn } from "@morphogen/expr";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import { mentions, namesOf } from "../control/check.js";
import type { Stage } from "../control/stage.js";

export function underivable(what: string): InputError {
  return new InputError(
    `The equations of the optimum cannot be derived for ${what}. The sweeps with "gradient: discrete" do without them, if no control is pointwise and the mesh does not adapt.`,
    { path: ["study"] },
  );
}

/** Refuses whatever would add a term that a model cannot state. */
export function checkDerivable(
  { problem, roles }: Stage,
  costs: readonly IntegralCost[],
  name: string,
  isBulk: (region: string) => boolean,
): void {
  const { exchanges, transport } = problem.model;
  if (transport || problem.domain.tissue) throw underivable("a transport law or a tissue");
  if (exchanges.length > 0 || roles.states.some(({ region, uniform }) => uniform || region !== WHOLE_DOMAIN))
    throw underivable("compartments");
  const conditions = roles.states.flatMap(conditionsOf);
  const terms = roles.states.flatMap((one) => [
    one.reaction,
    ...diffusionFormulas(one),
    ...(one.velocity ?? []),
  ]);
  const isState = roles.states.some((state) => state.name === name);
  const drives = ({ when, region }: IntegralCost): boolean => isState && when === "running" && isBulk(region);
  const integrands = costs.filter((cost) => !drives(cost)).map(({ integrand }) => integrand);
  const names = namesIn(...terms, ...integrands, ...conditions.map(({ formula }) => formula));
  if (
    namesOf(name)
      .slice(1)
      .some((gradient) => names.has(gradient))
  )
    throw underivable(`a formula with the gradient of ${name}`);
  if (conditions.some(({ kind, formula }) => kind === "value" && mentions([formula], name)))
    throw underivable(`a boundary value that depends on ${name}`);
  for (const state of roles.states.filter(({ velocity = [] }) => mentions(velocity, name))) {
    const unnatural = state.form === "conservative" ? "diffusiveInflux" : "influx";
    if (conditionsOf(state).some(({ kind }) => kind === unnatural))
      throw underivable(`a velocity that depends on ${name}, with the boundary condition of ${state.name}`);
  }
}
