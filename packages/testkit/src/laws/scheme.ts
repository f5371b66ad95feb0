import type { Discretisation, DiscretisationClaims, Feature } from "@morphogen/core";
import type fc from "fast-check";
import { meshes, type DomainCase } from "../arbitraries/domains.js";
import { diffusivities } from "../arbitraries/formulas.js";
import { Bench, type LawOptions } from "../bench.js";

/** What every discretisation must meet, whatever it claims. */
const LEAST_CLAIMS: DiscretisationClaims = {
  order: 1,
  laws: ["constants", "jacobian", "order"],
  domains: ["box"],
  dimensions: [1],
};

export interface DomainNeeds {
  readonly weaklyAcute?: boolean;
  /** There is a boundary to put conditions on. */
  readonly walls?: boolean;
}

/** A discretisation on the bench. Its cases use what it says that it treats, and nothing else. */
export class SchemeBench extends Bench {
  readonly claims: DiscretisationClaims;

  constructor(
    private readonly scheme: Discretisation,
    settings: LawOptions,
  ) {
    super("discretisations", scheme, settings);
    const claims = scheme.claims?.(scheme.options?.parse(settings.options ?? {})) ?? LEAST_CLAIMS;
    const required = LEAST_CLAIMS.laws.filter((law) => !(law === "jacobian" && claims.matrixFree));
    this.claims = { ...claims, laws: [...new Set([...required, ...claims.laws])] };
  }

  treats(feature: Feature): boolean {
    return this.scheme.treats.includes(feature) && !this.claims.except?.includes(feature);
  }

  domains({ weaklyAcute, walls }: DomainNeeds): fc.Arbitrary<DomainCase> {
    const hasWalls = ({ dimension, domain: { periodic } }: DomainCase): boolean =>
      !Array.isArray(periodic) || periodic.length < dimension;
    return meshes({ ...this.claims, periodic: this.treats("periodic"), weaklyAcute }).filter(
      (found) => !walls || hasWalls(found),
    );
  }

  /** @param species Lets it be a matrix, or depend on this species. */
  diffusivities(dimension: number, species?: string): ReturnType<typeof diffusivities> {
    return diffusivities(dimension, {
      variable: this.treats("variable-diffusion"),
      tensor: species !== undefined && this.treats("tensor-diffusion"),
      species: this.treats("nonlinear-diffusion") ? species : undefined,
    });
  }
}
