import { IDENTITY, picking, type Form, type Sampling, type Unknown } from "@morphogen/assembly";
import type { Species } from "@morphogen/core";
import { isZero, mul, sym, type Expr } from "@morphogen/expr";
import { nodalRule } from "../reference/lagrange.js";
import { groupBy, type Layout, type Resident } from "../space/layout.js";
import { type Space } from "../space/space.js";
import { SpeciesFrame } from "../space/species-frame.js";

interface Source {
  readonly resident: Resident;
  readonly formula: Expr;
}

/**
 * ∫ f·v for a formula f of each species: its storage or its reaction. Species on one region share a rule,
 * so that what a reaction conserves at a point it conserves in the integral.
 */
export function localForms(
  layout: Layout,
  tag: Form["tag"],
  formulaOf: (species: Species) => Expr,
  lumped: boolean,
): Form[] {
  const all = layout.residents
    .map((resident) => ({ resident, formula: formulaOf(resident.species) }))
    .filter(({ formula }) => !isZero(formula));
  return groupBy(all, ({ resident }) => resident.region).flatMap((sources) => {
    const { region } = sources[0].resident;
    const formulas = sources.map(({ formula }) => formula);
    if (lumped && layout.hasNodalValues(formulas, region)) {
      return groupBy(sources, ({ resident }) => resident.space).map((alike) => nodalForm(layout, tag, alike));
    }
    // A gradient has a value in each cell at a node, so it is lumped cell by cell.
    const sites = lumped
      ? new SpeciesFrame(layout, region, nodalRule(region.dimension, layout.order), formulas)
      : SpeciesFrame.integrating(
          layout,
          region,
          tag === "reaction" ? layout.reactionsOn(region) : formulas,
          layout.order,
        );
    return {
      tag,
      sites,
      tests: sources.flatMap(({ resident, formula }) => sites.fieldOf(resident).test(formula)),
    };
  });
}

/** One point at each unknown of a space, which needs no gather and no scatter. */
function nodalForm(layout: Layout, tag: Form["tag"], sources: readonly Source[]): Form {
  const { space, region } = sources[0].resident;
  const samplingOf = (other: Space): Sampling => {
    if (other === space) return IDENTITY;
    return picking(space.nodeOfEntry.slice(0, space.size).map((node) => other.entryOfNode[node]));
  };
  const unknown = layout.residents
    .filter((resident) => resident.region === region)
    .map(({ species: { name }, space: own }): [string, Unknown] => [
      name,
      { block: name, sampling: samplingOf(own) },
    ]);
  const nodes = space.sitesAt();
  return {
    tag,
    sites: {
      ...nodes,
      known: { ...nodes.known, "#mass": { values: space.lumpedMasses(), sampling: IDENTITY } },
      unknown: Object.fromEntries(unknown),
    },
    tests: sources.map(({ resident, formula }) => ({
      block: resident.species.name,
      sampling: IDENTITY,
      integrand: mul(sym("#mass"), formula),
    })),
  };
}
