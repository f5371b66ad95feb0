// The grid for models with species on regions: parts of the box, and its sides.
import { assembleSystem, once, type Evaluator, type Form, type Scheme } from "@morphogen/assembly";
import type { DiscretisationContext, Species, System, Term } from "@morphogen/core";
import { neg, type Expr } from "@morphogen/expr";
import { isDiagonal, type Problem } from "../scheme/problem.js";
import { describe } from "../scheme/scheme.js";
import { WALL_TAGS } from "../scheme/wall-conditions.js";
import { displayOf } from "./display.js";
import { Junction } from "./junction.js";
import { Layout } from "./layout.js";
import { linkForms } from "./links.js";
import { observationSites } from "./observations.js";
import { centreOf, grouped, sitesAt } from "./spots.js";

/** The transport along each axis, walls included, of species that share a home. */
function transportForms(layout: Layout, species: readonly Species[]): Form[][] {
  const axisForms = layout.complex.axes.map((axis) => linkForms(layout, species, axis));
  for (const junction of Junction.covering(layout, layout.homeOf(species[0]).rim())) {
    const own = junction.contacts.filter((contact) => species.includes(contact.species));
    const sites = junction.sites();
    for (const tag of WALL_TAGS) {
      const tests = own.map((contact) =>
        junction.test(contact.species, junction.conditions.influx(tag, contact)),
      );
      axisForms[own[0].axis].push({ tag, sites, tests });
    }
  }
  return axisForms;
}

function reactionForms(layout: Layout, species: readonly Species[]): Form[] {
  return Junction.covering(layout, layout.homeOf(species[0]).members).map((junction) => ({
    tag: "reaction",
    sites: junction.sites(),
    tests: species.map((own) => junction.test(own, own.reaction)),
  }));
}

/** Each rate is evaluated once and tested with opposite signs, so that an exchange cannot make or lose mass. */
function exchangeForms(layout: Layout): Form[] {
  return layout.meetings.flatMap(({ exchange, tiles }) =>
    Junction.covering(layout, [...tiles]).map((junction) => ({
      tag: "exchange",
      sites: junction.sites(),
      tests: layout
        .endsOf(exchange)
        .flatMap((end, side) =>
          junction.holds(end) ? [] : junction.test(end, side === 0 ? neg(exchange.rate) : exchange.rate),
        ),
    })),
  );
}

/** A formula at the nodes of a species, or its mean for a uniform one. */
function represented(layout: Layout, species: Species, formula: Expr, evaluator: Evaluator): Float64Array {
  const home = layout.homeOf(species);
  const spots = home.members.map((member) => centreOf(layout.complex, member));
  const values = evaluator.sample(sitesAt(layout, spots), formula);
  if (!species.uniform) return values;
  return Float64Array.of(
    values.reduce((sum, value, at) => sum + value * spots[at].measure, 0) / home.measure,
  );
}

export function systemOnRegions(context: DiscretisationContext, problem: Problem): System {
  const layout = new Layout(problem);
  const { species } = problem.model;
  const byRegion = (some: readonly Species[]): Species[][] => grouped(some, ({ region }) => region);
  const transport = byRegion(layout.fields).map((group) => transportForms(layout, group));
  const scheme: Scheme = {
    description: describe(problem),
    blocks: species.map((own) => ({
      name: own.name,
      size: own.uniform ? 1 : layout.homeOf(own).members.length,
    })),
    forms: [
      ...transport.flat(2),
      ...exchangeForms(layout),
      ...byRegion(species).flatMap((group) => reactionForms(layout, group)),
    ],
    sitesFor: (observation) => observationSites(layout, observation),
    represent: (formulas, evaluator) =>
      Object.fromEntries(
        species
          .filter(({ name }) => Object.hasOwn(formulas, name))
          .map((own) => [own.name, represented(layout, own, formulas[own.name], evaluator)]),
      ),
    display: displayOf(layout),
  };

  const whole = assembleSystem(context, scheme);
  const systems: System[] = [whole];
  const parameters = { ...problem.model.parameters };
  const diffusionAlong = (axis: number): readonly Term[] => {
    const forms = transport.flatMap((axisForms) => axisForms[axis]).filter(({ tag }) => tag === "diffusion");
    const part = assembleSystem(context, { ...scheme, forms });
    part.setParameters(parameters);
    systems.push(part);
    return part.terms;
  };
  const splits = species.every((own) => isDiagonal(own, problem.lattice));
  return {
    ...whole,
    capabilities: splits ? { axisTerms: once(() => layout.complex.axes.flatMap(diffusionAlong)) } : {},
    setParameters(values) {
      Object.assign(parameters, values);
      for (const system of systems) system.setParameters(values);
    },
  };
}
