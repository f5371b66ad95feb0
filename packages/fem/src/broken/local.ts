import { IDENTITY, type Evaluator, type Form, type Unknown } from "@morphogen/assembly";
import type { Species } from "@morphogen/core";
import { isZero, mul, ONE, sym, type Expr } from "@morphogen/expr";
import { simplexMeasures } from "@morphogen/mesh";
import { latticeRule } from "../reference/lattice.js";
import { groupBy } from "../space/layout.js";
import { bulkReaction } from "../tissue/forms.js";
import { tissueOf } from "../tissue/geometry.js";
import type { BrokenSpace } from "./space.js";

/** The measure of the cell of each unknown. */
export function massesOf(space: BrokenSpace, species: Species): Float64Array {
  const measures = simplexMeasures(space.mesh, space.skeletonOf(species).whole);
  const width = space.elementOf(species).basis.length;
  return new Float64Array(measures.length * width).map((_, at) => measures[Math.floor(at / width)]);
}

/** The basis is orthonormal, so each unknown stores its value times the measure of its cell. */
function diagonalStorage(space: BrokenSpace, species: readonly Species[]): Form {
  const masses = massesOf(space, species[0]);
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
  const orthonormal = species.filter(({ values, uniform }) => !values && !uniform);
  const others = species
    .filter((one) => !orthonormal.includes(one))
    .map((one): Form => {
      const cells = space.inCells(one, one.uniform ? 0 : 2 * space.order);
      const field = cells.fieldOf(one);
      return { tag: "storage", sites: cells.frame, tests: field.test(field.value) };
    });
  return [
    ...groupBy(orthonormal, ({ region }) => region).map((alike) => diagonalStorage(space, alike)),
    ...others,
  ];
}

/** ∫ r·w. The species of a region share a rule, so that what a reaction conserves at a point it conserves in all. */
export function reactionForms(
  space: BrokenSpace,
  rateOf = (species: Species): Expr => bulkReaction(space.model, species),
): Form[] {
  const reacting = space.model.species.filter((species) => !isZero(rateOf(species)));
  return groupBy(reacting, ({ region }) => region).map((neighbours) => {
    const cells = space.inCells(neighbours[0], space.degreeFor(neighbours.map(rateOf), space.order));
    const tests = neighbours.flatMap((species) =>
      cells.shared(species, cells.of(rateOf(species), space.options.walls?.wallValue)),
    );
    return { tag: "reaction", sites: cells.frame, tests };
  });
}

/** The unknowns of the L² projection of a formula, or its values at the nodes of a species that has them. */
export function project(
  space: BrokenSpace,
  species: Species,
  formula: Expr,
  evaluator: Evaluator,
): Float64Array {
  const { mesh, order } = space;
  const pool = space.poolOf(species);
  if (pool && species.partition)
    return evaluator.sample(tissueOf(mesh).centresOf(species.partition, pool.parts), formula);
  if (species.values === "nodes" && order > 0) {
    const nodes = space.inCells(species, latticeRule(space.elementOf(species).dimension, order));
    return evaluator.sample(nodes.frame, nodes.of(formula));
  }
  const cells = space.inCells(species, space.degreeFor([formula], order));
  const loadsOf = (source: Expr): Float64Array =>
    evaluator.integrate(cells.frame, cells.fieldOf(species).test(source));
  const masses = pool ? loadsOf(ONE) : massesOf(space, species);
  return loadsOf(cells.of(formula)).map((load, entry) => load / masses[entry]);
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
export function influxForms(space: BrokenSpace, species: Species): Form[] {
  return space
    .wallsOf(species)
    .filter(({ condition }) => condition.kind !== "value" && !isZero(condition.formula))
    .map(({ condition: { formula }, placement }) => {
      const wall = space.onFacets(placement, space.degreeFor([formula], space.order));
      return {
        tag: "boundary",
        sites: wall.frame,
        tests: wall.fieldOf(species).test(wall.of(formula, space.options.walls?.wallValue)),
      };
    });
}
