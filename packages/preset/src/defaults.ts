import {
  diffusionFormulas,
  featuresOf,
  shockProneSpecies,
  type Defaults,
  type Discretisation,
  type Feature,
  type Model,
} from "@morphogen/core";
import { isAffine, namesIn } from "@morphogen/expr";
import type { Domain } from "@morphogen/mesh";

/** Schemes in order of preference, each with the domains that it suits. */
const PREFERENCES: readonly { readonly name: string; suits(domain: Domain, model: Model): boolean }[] = [
  { name: "well-mixed", suits: (domain) => domain.dimension === 0 },
  { name: "grid", suits: (domain) => domain.box !== undefined },
  { name: "rbf-pu", suits: (domain) => domain.scattered === true },
  // Only triangles can always be made Delaunay, as finite volumes need.
  {
    name: "fvm",
    suits: (domain, model) =>
      domain.spaceDimension <= 2 && domain.mesh !== undefined && shockProneSpecies(model) !== undefined,
  },
  { name: "fem", suits: (domain) => domain.dimension > 0 && domain.mesh !== undefined },
];

const COMPARTMENTS: readonly Feature[] = ["exchanges", "uniform-species", "species-regions"];

/**
 * A consistent mass matrix undershoots at a steep front, and nonlinear terms can blow up from a negative value.
 * With a flow it is kept, since stabilisation needs it.
 */
function prefersLumping({ species, exchanges }: Model): boolean {
  const isSpecies = (name: string): boolean => species.some((other) => other.name === name);
  const rates = [...species.map(({ reaction }) => reaction), ...exchanges.map(({ rate }) => rate)];
  const isNonlinear =
    rates.some((rate) => !isAffine(rate, isSpecies)) ||
    [...namesIn(...species.flatMap(diffusionFormulas))].some(isSpecies);
  return isNonlinear && species.every(({ velocity }) => !velocity);
}

export function defaultChoices(available: readonly Discretisation[]): Defaults {
  return {
    discretisation(model, domain) {
      if (model.transport && (model.transport.mixture || domain.dimension === domain.spaceDimension))
        return "fvm";
      const features = [...featuresOf(model, domain).keys()];
      // Only fem has every kind of compartment, and the reports on their networks.
      const hasCompartments = features.some((feature) => COMPARTMENTS.includes(feature));
      // Only fem is stable under any tensor, and keeps the mass under a transport law.
      const needsWeakForm = features.includes("tensor-diffusion") || features.includes("transport");
      const suited = PREFERENCES.filter((scheme) => scheme.suits(domain, model))
        .map(({ name }) => name)
        .filter((name) => !(name === "grid" && hasCompartments) && !(name === "rbf-pu" && needsWeakForm));
      const treatsAll = (name: string): boolean =>
        available.some(
          (scheme) => scheme.name === name && features.every((feature) => scheme.treats.includes(feature)),
        );
      // If none treats the model, the most general one is left to say what it lacks.
      const name = suited.find(treatsAll) ?? suited.at(-1) ?? "fem";
      return name === "fem" && prefersLumping(model) ? { type: name, mass: "lumped" } : name;
    },
    // What a mixture is guaranteed is proved for this method alone.
    integrator: (model) => (model.transport?.mixture ? "implicit-euler" : "auto"),
    study: (timeDependent) => (timeDependent ? "simulate" : "steady"),
  };
}
