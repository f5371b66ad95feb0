// When the test function of SUPG follows the solution, ∂u/∂t cannot be moved into the storage. It becomes an
// algebraic unknown w instead: the equation for u, with w written for ∂u/∂t throughout, determines it.
import type { BlockLayout, Form, Scheme, Sites, Unknown } from "@morphogen/assembly";
import type { Species } from "@morphogen/core";
import { differentiate, neg } from "@morphogen/expr";

export function rateBlock({ name }: Species): string {
  return `rate of ${name}`;
}

function readingRate(sites: Sites, species: Species): Sites {
  const unknown = Object.entries(sites.unknown).map(([name, source]): [string, Unknown] => [
    name,
    source.block === species.name ? { ...source, block: rateBlock(species) } : source,
  ]);
  return { ...sites, unknown: Object.fromEntries(unknown) };
}

/** Adds the rate of a species to a scheme whose forms may already use it. */
export function withRate(scheme: Scheme, species: Species): Scheme {
  const name = rateBlock(species);
  const blocks = scheme.blocks
    .filter((block) => block.name === species.name)
    .map(({ size, fixed = [] }): BlockLayout => {
      const slopes = fixed.map(({ sites, formula }) => ({ sites, formula: differentiate(formula, "t") }));
      return { name, size, fixed: slopes, algebraic: true };
    });
  const rows = scheme.forms.map(({ tag, sites, tests }): Form => {
    const isStorage = tag === "storage";
    return {
      // Every integrator takes this term implicitly, as it must a constraint.
      tag: "diffusion",
      sites: isStorage ? readingRate(sites, species) : sites,
      tests: tests
        .filter(({ block }) => block === species.name)
        .map(({ sampling, integrand }) => ({
          block: name,
          sampling,
          integrand: isStorage ? neg(integrand) : integrand,
        })),
    };
  });
  return { ...scheme, blocks: [...scheme.blocks, ...blocks], forms: [...scheme.forms, ...rows] };
}
