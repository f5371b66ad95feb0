import { IDENTITY, type Evaluator, type Form, type Unknown } from "@morphogen/assembly";
import type { Species } from "@morphogen/core";
import { isZero, mul, sym, type Expr } from "@morphogen/expr";
import { latticeRule } from "../reference/lattice.js";
import type { BrokenSpace } from "./space.js";
import type { Replacement, Trace } from "./trace.js";

/** The basis is orthonormal, so each unknown stores its value times the measure of its cell. */
function diagonalStorage({ masses }: BrokenSpace, species: readonly Species[]): Form {
  const unknown = species.map(({ name }): [string, Unknown] => [name, { block: name, sampling: IDENTITY }]);
  return {
    tag: "storage",
    sites: {
      elements: masses.length,
      pointsPerElement: 1,
      known: { "#mass": { values: masses, sampling: IDENTITY } },
      unknown: Object.fromEntries(unknown),
    },
    tests: species.map(({ name }) => ({
      block: name,
      sampling: IDENTITY,
      integrand: mul(sym("#mass"), sym(name)),
    })),
  };
}

export function storageForms(space: BrokenSpace): Form[] {
  const { species } = space.model;
  const others = species
    .filter(({ values }) => values)
    .map((one): Form => {
      const cells = space.inCells(2 * space.options.order);
      const field = cells.fieldOf(one);
      return { tag: "storage", sites: cells.frame, tests: field.test(field.value) };
    });
  return [
    diagonalStorage(
      space,
      species.filter(({ values }) => !values),
    ),
    ...others,
  ];
}

/** ∫ r·w. All species share a rule, so that what a reaction conserves at a point it conserves in the integral. */
export function reactionForm(space: BrokenSpace, rateOf = ({ reaction }: Species): Expr => reaction): Form {
  const reacting = space.model.species.filter((species) => !isZero(rateOf(species)));
  const cells = space.inCells(space.degreeFor(reacting.map(rateOf), space.options.order));
  const tests = reacting.flatMap((species) => cells.fieldOf(species).test(cells.of(rateOf(species))));
  return { tag: "reaction", sites: cells.frame, tests };
}

/** The unknowns of the L² projection of a formula, or its values at the nodes of a species that has them. */
export function project(
  space: BrokenSpace,
  species: Species,
  formula: Expr,
  evaluator: Evaluator,
): Float64Array {
  const { mesh, options } = space;
  if (species.values === "nodes" && options.order > 0)
    return evaluator.sample(space.inCells(latticeRule(mesh.dimension, options.order)).frame, formula);
  const width = species.values === "cells" ? space.element.basis.length : 1;
  const cells = space.inCells(space.degreeFor([formula], options.order));
  const loads = evaluator.integrate(cells.frame, cells.fieldOf(species).test(cells.of(formula)));
  return loads.map((load, entry) => load / space.masses[width * entry]);
}

export function projectAll(
  space: BrokenSpace,
  formulas: Readonly<Record<string, Expr>>,
  evaluator: Evaluator,
): Record<string, Float64Array> {
  return Object.fromEntries(
    space.model.species
      .filter(({ name }) => Object.hasOwn(formulas, name))
      .map((species) => [species.name, project(space, species, formulas[species.name], evaluator)]),
  );
}

/** ∫ g·w over each wall with a prescribed flux g. */
export function influxForms(
  space: BrokenSpace,
  species: Species,
  replacementOn?: (wall: Trace) => Replacement | undefined,
): Form[] {
  return space
    .facetsOf(species)
    .walls.filter(({ condition }) => condition.kind !== "value" && !isZero(condition.formula))
    .map(({ condition: { formula }, placement }) => {
      const wall = space.onFacets(placement, space.degreeFor([formula], space.options.order));
      return {
        tag: "boundary",
        sites: wall.frame,
        tests: wall.fieldOf(species).test(wall.of(formula, replacementOn?.(wall))),
      };
    });
}
