// The residual indicators of Ferracina (2007), for any species, reactions and exchanges:
//   η² = (c_cell·h²‖residual‖² + c_facet·h·Σ w‖flux residual‖²)/D, with w = 1/(the cells that share the facet).
import type { Evaluator } from "@morphogen/assembly";
import { diffusionFormulas, InputError, type ErrorEstimate, type EstimatorContext } from "@morphogen/core";
import { add, sub, sym } from "@morphogen/expr";
import { diameter, findOwners, selectSimplices, simplexMeasures, vertexCount } from "@morphogen/mesh";
import { gainsOf } from "../compartments/meeting.js";
import { diffused, diffusiveInflow, gradientOf } from "../forms/fluxes.js";
import { lagrangeElement } from "../reference/lagrange.js";
import { simplexRule } from "../reference/quadrature.js";
import { dot, scaled } from "../sites/vectors.js";
import { Layout, type Resident } from "../space/layout.js";
import { SpeciesFrame } from "../space/species-frame.js";
import { elementsOf } from "./carriers.js";
import { facetResiduals } from "./facet-residuals.js";
import type { ResidualOptions } from "./plugin.js";
import { meanDiffusivity, perSimplex } from "./sampling.js";

const CONSTANTS = {
  standard: { cell: 1 / 12, facet: 1 },
  equal: { cell: 1 / 12, facet: 1 / 12 },
  edges: { cell: 0, facet: 1 },
} as const;

/** The relative step of a difference quotient in t. */
const DIFFERENCE = 1e-6;

/** ‖r + gains + ∇·(D∇u − b·u) − ∂u/∂t‖² in each cell. */
function cellResiduals(
  layout: Layout,
  evaluator: Evaluator,
  resident: Resident,
  rates: Float64Array,
): Float64Array {
  const { species, region, space } = resident;
  const { mesh, order } = layout;
  const gradient = gradientOf(species, mesh.spaceDimension);
  const { velocity = [], form } = species;
  const carried = form === "conservative" ? scaled(sym(species.name), velocity) : [];
  const flux = diffusiveInflow(species, mesh.spaceDimension).map((entry, axis) =>
    sub(entry, carried[axis] ?? 0),
  );
  const local = form === "advective" ? sub(species.reaction, dot(velocity, gradient)) : species.reaction;
  const rule = simplexRule(region.dimension, 2 * order + 2);

  const frame = new SpeciesFrame(layout, region, rule, [local, ...flux]);
  const change = frame.given(rates, lagrangeElement(region.dimension, order), space.entriesOf(region));
  const values = evaluator.sample(frame, sub(add(local, frame.divergence(flux)), change));
  const width = rule.points.length;
  for (const gain of gainsOf(layout.meetings, species).filter(
    (source) => source.region.dimension === region.dimension,
  )) {
    const owners = findOwners(gain.region, region, vertexCount(mesh));
    const simplices = selectSimplices(region.simplices, region.dimension + 1, (cell) => owners[cell] >= 0);
    const gains = evaluator.sample(
      new SpeciesFrame(layout, { ...region, simplices }, rule, [gain.formula]),
      gain.formula,
    );
    for (let point = 0, taken = 0; point < values.length; point++)
      if (owners[Math.floor(point / width)] >= 0) values[point] += gains[taken++];
  }
  return simplexMeasures(mesh, region).map(
    (measure, cell) =>
      measure * rule.weights.reduce((sum, weight, q) => sum + weight * values[cell * width + q] ** 2, 0),
  );
}

export function estimate(
  { system, t, u, rate }: EstimatorContext,
  { constants }: ResidualOptions,
): ErrorEstimate[] {
  const { space: layout, evaluator: evaluatorAt } = elementsOf(system, Layout);
  const { mesh, order } = layout;
  const dt = DIFFERENCE * (Math.abs(t) || 1);
  const carried = layout.residents.find(({ species }) => species.velocity && !species.diffusion)?.species
    .name;
  if (carried)
    throw new InputError(`The estimator needs ${carried} to diffuse, however little.`, {
      path: ["species", carried],
    });
  const judged = layout.residents.filter(({ species, region }) => species.diffusion && region.dimension > 0);

  return judged.map((resident) => {
    const { species, region } = resident;
    const earlier = evaluatorAt(t - dt, u).block(species.name);
    const rates = evaluatorAt(t, u)
      .block(species.name)
      .map((value, entry) => (value - earlier[entry]) / dt || 0);
    rates.set(evaluatorAt(t, rate).block(species.name).subarray(0, resident.space.size));
    const evaluator = evaluatorAt(t, u);

    const gradient = gradientOf(species, mesh.spaceDimension);
    const energy = dot(diffused(species, gradient), gradient);
    const frame = SpeciesFrame.integrating(layout, region, [energy, ...diffusionFormulas(species)], 0);
    const diffusivities = meanDiffusivity(evaluator, frame, species);
    const inCells = cellResiduals(layout, evaluator, resident, rates);
    // On a curve the interpolant is exact at the nodes, so there are no jumps to count.
    const onCurve = region.dimension === 1;
    const onFacets = onCurve
      ? undefined
      : facetResiduals(layout, evaluator, resident, gainsOf(layout.meetings, species));
    const { cell, facet } = CONSTANTS[onCurve ? "standard" : constants];
    const squares = inCells.map((residual, simplex) => {
      const h = diameter(mesh, region, simplex) / order;
      return (cell * h * h * residual + facet * h * (onFacets?.[simplex] ?? 0)) / diffusivities[simplex];
    });
    const norm = Math.sqrt(
      Math.abs(perSimplex(evaluator, frame, energy).reduce((sum, part) => sum + part, 0)),
    );
    return { species: species.name, squares, norm };
  });
}
