import { featuresOf, type Defaults, type Discretisation } from "@morphogen/core";
import type { Domain } from "@morphogen/mesh";

/** Schemes in order of preference, each with the domains that it suits. */
const PREFERENCES: readonly { readonly name: string; suits(domain: Domain): boolean }[] = [
  { name: "well-mixed", suits: (domain) => domain.dimension === 0 },
  { name: "grid", suits: (domain) => domain.box !== undefined },
  { name: "fem", suits: (domain) => domain.dimension > 0 && domain.mesh !== undefined },
];

export function defaultChoices(available: readonly Discretisation[]): Defaults {
  return {
    discretisation(model, domain) {
      const features = [...featuresOf(model, domain).keys()];
      const suited = PREFERENCES.filter((scheme) => scheme.suits(domain)).map(({ name }) => name);
      const treatsAll = (name: string): boolean =>
        available.some(
          (scheme) => scheme.name === name && features.every((feature) => scheme.treats.includes(feature)),
        );
      // If none treats the model, the most general one is left to say what it lacks.
      return suited.find(treatsAll) ?? suited.at(-1) ?? "fem";
    },
    integrator: () => "auto",
    study: (timeDependent) => (timeDependent ? "simulate" : "steady"),
  };
}
