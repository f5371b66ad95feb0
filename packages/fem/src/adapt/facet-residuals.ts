import type { Evaluator } from "@morphogen/assembly";
import { AXES } from "@morphogen/core";
import { add, div, isZero, mul, neg, substitute, sym, type Expr } from "@morphogen/expr";
import { localFacets, SimplexSet, simplexMeasures, type MeshRegion } from "@morphogen/mesh";
import type { Source } from "../compartments/meeting.js";
import { diffusiveInflow } from "../forms/fluxes.js";
import { simplexRule } from "../reference/quadrature.js";
import { dot, lengthOf, scaled } from "../sites/vectors.js";
import { fixedWalls, type Layout, type Resident } from "../space/layout.js";
import { SpeciesFrame } from "../space/species-frame.js";

/** How far inside its cell a diffusivity is taken, as a share of the cell, in case it jumps at the facet. */
const INSET = 1e-8;

/** The facets of a species' region. Corners go in the order of their unknowns, so all sides of one agree. */
class Facets {
  private readonly set: SimplexSet;

  constructor(private readonly resident: Resident) {
    this.set = new SimplexSet(resident.region.dimension);
  }

  /** The same facets with their corners in order, and the number of each. */
  add(facets: MeshRegion): { region: MeshRegion; numbers: Int32Array } {
    const width = facets.dimension + 1;
    const count = facets.simplices.length / width;
    const entries = this.resident.space.entriesOf({ dimension: 0, simplices: facets.simplices }).slice();
    const simplices = facets.simplices.slice();
    for (let at = 0; at < entries.length; at++) {
      for (let k = at; k % width > 0 && entries[k - 1] > entries[k]; k--) {
        [entries[k - 1], entries[k]] = [entries[k], entries[k - 1]];
        [simplices[k - 1], simplices[k]] = [simplices[k], simplices[k - 1]];
      }
    }
    const numbers = new Int32Array(count).map((_, facet) => this.set.add(entries, facet * width));
    return { region: { dimension: facets.dimension, simplices }, numbers };
  }
}

/** Every facet of every cell; facet i lies opposite corner i. */
function sidesOf({ dimension, simplices }: MeshRegion): MeshRegion {
  const local = localFacets(dimension).flat();
  const corners = new Int32Array(simplices.length * dimension).map(
    (_, at) => simplices[Math.floor(at / local.length) * (dimension + 1) + local[at % local.length]],
  );
  return { dimension: dimension - 1, simplices: corners };
}

/** For each cell, Σ w‖gains − Σ D∇u·n‖² over its facets that are not fixed. */
export function facetResiduals(
  layout: Layout,
  evaluator: Evaluator,
  resident: Resident,
  gains: readonly Source[],
): Float64Array {
  const { species, region, walls, coupledWalls } = resident;
  const { dimension } = region;
  const rule = simplexRule(dimension - 1, 2 * layout.order);
  const points = rule.points.length;
  const facets = new Facets(resident);
  const sides = facets.add(sidesOf(region));
  const residuals = new Float64Array(sides.numbers.length * points);
  const accumulate = (numbers: Int32Array, frame: SpeciesFrame, formula: Expr): void =>
    evaluator
      .sample(frame, formula)
      .forEach(
        (value, at) => (residuals[numbers[Math.floor(at / points)] * points + (at % points)] += value),
      );

  const hosts = new Int32Array(region.simplices.length * (dimension + 1)).map((_, at) => {
    const [side, corner] = [Math.floor(at / (dimension + 1)), at % (dimension + 1)];
    return corner < dimension ? sides.region.simplices[side * dimension + corner] : region.simplices[side];
  });
  layout.setHosts(sides.region, region, { dimension, simplices: hosts });
  const flux = diffusiveInflow(species, layout.mesh.spaceDimension);
  const frame = new SpeciesFrame(layout, sides.region, rule, flux);
  const normal = frame.normalOf(resident);
  const inset = div(-INSET, lengthOf(frame.hostMapOf(resident).cornerGradients[dimension]));
  const inside = Object.fromEntries(
    normal.map((entry, axis) => [AXES[axis], add(sym(AXES[axis]), mul(inset, entry))]),
  );
  accumulate(
    sides.numbers,
    frame,
    neg(
      dot(
        flux.map((entry) => substitute(entry, inside)),
        normal,
      ),
    ),
  );

  const addSource = (place: MeshRegion, formula: Expr, carried: readonly Expr[] = []): void => {
    if (place.dimension !== dimension - 1 || [formula, ...carried].every(isZero)) return;
    const { region: ordered, numbers } = facets.add(place);
    const sites = new SpeciesFrame(layout, ordered, rule, [formula, ...carried]);
    accumulate(
      numbers,
      sites,
      carried.length > 0 ? add(formula, dot(carried, sites.normalOf(resident))) : formula,
    );
  };
  for (const gain of gains) addSource(gain.region, gain.formula);
  for (const {
    region: wall,
    condition: { kind, formula },
  } of walls) {
    if (kind !== "value")
      addSource(wall, formula, kind === "influx" ? scaled(sym(species.name), species.velocity ?? []) : []);
  }

  const shares = new Float64Array(sides.numbers.length);
  for (const facet of sides.numbers) shares[facet]++;
  for (const wall of [...fixedWalls(walls), ...coupledWalls].filter(
    (held) => held.region.dimension === dimension - 1,
  ))
    for (const facet of facets.add(wall.region).numbers) shares[facet] = Infinity;
  const sums = new Float64Array(sides.numbers.length / (dimension + 1));
  simplexMeasures(layout.mesh, sides.region).forEach((measure, side) => {
    const facet = sides.numbers[side];
    const mean = rule.weights.reduce(
      (sum, weight, q) => sum + weight * residuals[facet * points + q] ** 2,
      0,
    );
    sums[Math.floor(side / (dimension + 1))] += (measure * mean) / shares[facet];
  });
  return sums;
}
