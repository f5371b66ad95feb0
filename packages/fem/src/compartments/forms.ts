import type { Evaluator, Form, Test } from "@morphogen/assembly";
import { mul, neg, ONE, sym, type Expr } from "@morphogen/expr";
import { findOwners, vertexCount, type MeshRegion } from "@morphogen/mesh";
import { nodalRule } from "../reference/lagrange.js";
import type { Layout } from "../space/layout.js";
import { SpeciesFrame } from "../space/species-frame.js";
import { bulkReaction } from "../tissue/forms.js";
import { tissueOf } from "../tissue/geometry.js";
import type { Pool } from "./pool.js";

function frameOn(layout: Layout, region: MeshRegion, formula: Expr, lumped: boolean): SpeciesFrame {
  return lumped
    ? new SpeciesFrame(layout, region, nodalRule(region.dimension, layout.order), [formula])
    : SpeciesFrame.integrating(layout, region, [formula], layout.order);
}

/** 0 on facets where a species is held weakly to a value: the wall takes what it gains there, as at fixed nodes. */
function whereFree({ names, mesh }: Layout, name: string, sites: SpeciesFrame): Expr {
  const held = (names.get(name)?.resident.coupledWalls ?? [])
    .filter(({ region }) => region.dimension === sites.region.dimension)
    .map(({ region }) => findOwners(region, sites.region, vertexCount(mesh)));
  if (held.length === 0) return ONE;
  const isFree = (simplex: number): boolean => held.every((owners) => owners[simplex] < 0);
  return sites.perSimplex(new Float64Array(sites.elements).map((_, simplex) => Number(isFree(simplex))));
}

/** Each rate is evaluated once and tested with opposite signs, so that an exchange cannot make or lose mass. */
export function exchangeForms(layout: Layout, lumped: boolean): Form[] {
  return layout.meetings.map(({ exchange: { from, to, rate }, region }) => {
    const sites = frameOn(layout, region, rate, lumped);
    const gaining = (name: string, gain: Expr): Test[] =>
      sites.fieldNamed(name).test(mul(gain, whereFree(layout, name, sites)));
    return { tag: "exchange", sites, tests: [...gaining(from, neg(rate)), ...gaining(to, rate)] };
  });
}

/** A uniform species stores its value times the measure of its part, and gains the integral of its reaction. */
export function poolForms(layout: Layout, lumped: boolean): Form[] {
  return layout.pools.flatMap(({ species, region }): Form[] => {
    const { name } = species;
    const reaction = bulkReaction(layout.model, species);
    // Fields on the region share this rule, so that what a reaction conserves at a point it conserves in all.
    const reacting = lumped
      ? frameOn(layout, region, reaction, lumped)
      : SpeciesFrame.integrating(layout, region, layout.reactionsOn(region), layout.order);
    const storing = SpeciesFrame.integrating(layout, region, [], 0);
    return [
      { tag: "storage", sites: storing, tests: storing.fieldNamed(name).test(sym(name)) },
      { tag: "reaction", sites: reacting, tests: reacting.fieldNamed(name).test(reaction) },
    ];
  });
}

/** The mean of a formula over the region of a uniform species, or its value at the centre of each cell or wall. */
export function poolMeans(layout: Layout, pool: Pool, formula: Expr, evaluator: Evaluator): Float64Array {
  const { partition } = pool.species;
  if (partition) return evaluator.sample(tissueOf(layout.mesh).centresOf(partition, pool.parts), formula);
  const sites = SpeciesFrame.integrating(layout, pool.region, [formula], 0);
  const field = sites.fieldNamed(pool.species.name);
  const measures = evaluator.integrate(sites, field.test(ONE));
  return evaluator.integrate(sites, field.test(formula)).map((total, part) => total / measures[part]);
}
