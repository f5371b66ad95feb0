import {
  IDENTITY,
  type BlockLayout,
  type Evaluator,
  type Scheme,
  type Sites,
  type WeightedSites,
} from "@morphogen/assembly";
import type { Observation, TransportLaw } from "@morphogen/core";
import { sym, type Expr } from "@morphogen/expr";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import { pick } from "../volumes/samplings.js";
import { faceForms } from "./faces.js";
import { MEASURE, type Layout } from "./layout.js";
import { patchesOf } from "./patches.js";
import { WallPatch } from "./walls.js";

/** The weighted sum of a formula over some sets of points, with one point in each for every cell. */
export function project(
  evaluator: Evaluator,
  rule: readonly { sites: Sites; share: number }[],
  formula: Expr,
): Float64Array {
  // Summing the differences from the first point keeps a constant exact.
  const first = evaluator.sample(rule[0].sites, formula);
  const mean = first.slice();
  for (const { sites, share } of rule.slice(1))
    evaluator.sample(sites, formula).forEach((value, cell) => (mean[cell] += share * (value - first[cell])));
  return mean;
}

function observationSites(
  layout: Layout,
  law: TransportLaw<Expr> | undefined,
  observation: Observation,
): WeightedSites[] {
  const { volumes, species } = layout;
  const { region, kind } = observation;
  const spots =
    kind === "at"
      ? [volumes.at(observation.point, region)]
      : volumes.quadrature(region, kind === "accurate-integral");
  const all =
    spots?.map((own) => layout.sites(own)) ??
    patchesOf(volumes.walls, species, region).map(
      (patch) => new WallPatch(layout, patch, law, "reports").sites,
    );
  return all.map((sites) => ({ sites, weight: sym(MEASURE) }));
}

/** All but the fluxes of a law that is code. */
export function volumeScheme(
  layout: Layout,
  blocks: readonly BlockLayout[],
  law: TransportLaw<Expr> | undefined,
): Scheme {
  const { volumes, species } = layout;
  const { mesh, location, cell } = volumes.display;
  const reactions = species.map(({ name, reaction }) => layout.test(name, IDENTITY, reaction));
  return {
    description: `fvm on ${volumes.description}`,
    blocks,
    forms: [
      ...volumes.faces.flatMap((faces) => faceForms(layout, faces, law)),
      ...layout.patches.flatMap((patch) => new WallPatch(layout, patch, law).forms()),
      { tag: "reaction", sites: layout.sites(volumes.cells), tests: reactions },
    ],
    sitesFor: (observation) => observationSites(layout, law, observation),
    represent(formulas, evaluator) {
      const rule = volumes
        .projection()
        .map((spots) => ({ sites: layout.sites(spots), share: spots.share ?? 1 }));
      const projected = Object.entries(formulas).map(([name, formula]) => {
        const means = project(evaluator, rule, formula);
        const values = new Float64Array(means.length);
        layout.entries(name).forEach((entry, at) => (values[entry] = means[at]));
        return [name, values] as const;
      });
      return Object.fromEntries(projected);
    },
    display(evaluator) {
      const fields = species.map(({ name }) => {
        const values = pick(evaluator.block(name), layout.entries(name, cell));
        return { name, location, components: 1, values };
      });
      return [{ region: WHOLE_DOMAIN, mesh, fields }];
    },
  };
}
