import {
  dependenciesOf,
  InputError,
  type Capabilities,
  type Diagnostic,
  type Probe,
  type Species,
} from "@morphogen/core";
import { namesIn, type Expr } from "@morphogen/expr";

export type Distance = "value" | "flux" | "divergence";

/** What a mixed system can do beyond the usual. */
export interface MixedCapabilities extends Capabilities {
  /** The L² distance of a species, its flux or the flux's divergence from the projection of an exact one. */
  distanceFromProjection?(kind: Distance, species: Species, exact: Expr): Probe;
}

function distance(name: string, kind: Distance, description: string): Diagnostic {
  return {
    name,
    description: `${name}(u, exact), with mixed: ${description}`,
    arity: 2,
    create({ system, model }, [first, exact]) {
      const capabilities: MixedCapabilities = system.capabilities;
      if (!capabilities.distanceFromProjection)
        throw new InputError(`${name} needs "discretisation: mixed".`);
      const species = model.species.find((other) => first.kind === "name" && other.name === first.name);
      if (!species || dependenciesOf(model, [exact]).solution)
        throw new InputError(
          `${name} takes a species, and then its exact value as a formula of x, y, z and t.`,
        );
      if (kind !== "value" && model.transport)
        throw new InputError(
          `${name} knows one exact value, which does not give a flux under a transport law.`,
        );
      if (kind !== "value" && !species.diffusion)
        throw new InputError(`${species.name} does not diffuse, so it has no flux for ${name}.`);
      if (kind !== "value" && model.inputs.some((input) => namesIn(exact).has(input)))
        throw new InputError(`${name} needs the gradient of the exact value, which noise and files lack.`);
      return capabilities.distanceFromProjection(kind, species, exact);
    },
  };
}

export const mixedDiagnostics: readonly Diagnostic[] = [
  distance("projectionError", "value", "the L² distance of u from the L² projection of exact"),
  distance(
    "fluxProjectionError",
    "flux",
    "the L² distance of u's flux from the interpolant of the exact flux",
  ),
  distance(
    "divergenceProjectionError",
    "divergence",
    "the L² norm of the divergence of that difference of fluxes",
  ),
];
