import { IDENTITY, picking, type Known, type Unknown, type WeightedSites } from "@morphogen/assembly";
import { AXES, InputError, type Observation } from "@morphogen/core";
import { sym } from "@morphogen/expr";
import { MeshError, PointLocator, type Location, type Point, type SimplexMesh } from "@morphogen/mesh";
import { nodalRule } from "./reference/lagrange.js";
import { simplexRule } from "./reference/quadrature.js";
import { coordinatesOf } from "./sites/frame.js";
import type { Layout } from "./space/layout.js";
import { SpeciesFrame } from "./space/species-frame.js";
import { regionOf } from "./space/walls.js";

export function observationSites(layout: Layout, lumped: boolean, observation: Observation): WeightedSites[] {
  const nodal = nodalSites(layout, lumped, observation);
  if (nodal) return [nodal];
  const sites = frameFor(layout, lumped, observation);
  return [{ sites, weight: sites.weight }];
}

/** One point at each node, where that gives the same number as a pass through the cells, which visits it often. */
function nodalSites(
  layout: Layout,
  lumped: boolean,
  { kind, formula, region: name }: Observation,
): WeightedSites | undefined {
  const region = regionOf(layout.mesh, name);
  const residents = layout.residents.filter((resident) => resident.region === region);
  const exactAtNodes = layout.order === 1 && layout.quadratureDegree([formula], 0) <= 1;
  const suits = kind === "integral" ? lumped || exactAtNodes : kind === "minimum" || kind === "maximum";
  if (!suits || residents.length === 0 || !layout.hasNodalValues([formula], region)) return undefined;
  const { nodes } = residents[0].space;
  const known = coordinatesOf(nodes).map((values, axis): [string, Known] => [
    AXES[axis],
    { values, sampling: IDENTITY },
  ]);
  if (kind === "integral") known.push(["#mass", { values: nodes.lumpedMasses(), sampling: IDENTITY }]);
  const unknown = residents.map(({ species, space }): [string, Unknown] => [
    species.name,
    { block: species.name, sampling: picking(space.entryOfNode) },
  ]);
  const sites = {
    elements: nodes.count,
    pointsPerElement: 1,
    known: Object.fromEntries(known),
    unknown: Object.fromEntries(unknown),
  };
  return { sites, weight: sym("#mass") };
}

function frameFor(layout: Layout, lumped: boolean, observation: Observation): SpeciesFrame {
  const region = regionOf(layout.mesh, observation.region);
  const { dimension } = region;
  const formulas = [observation.formula];
  if (observation.kind === "at") {
    const { simplex, barycentric } = locate(layout.mesh, observation.region, observation.point);
    const simplices = region.simplices.slice(simplex * (dimension + 1), (simplex + 1) * (dimension + 1));
    return new SpeciesFrame(
      layout,
      { dimension, simplices },
      { points: [barycentric], weights: [1] },
      formulas,
    );
  }
  if (observation.kind === "accurate-integral") {
    return new SpeciesFrame(layout, region, simplexRule(dimension, 2 * layout.order + 4), formulas);
  }
  if (observation.kind === "integral" && !lumped)
    return SpeciesFrame.integrating(layout, region, formulas, 0);
  return new SpeciesFrame(layout, region, nodalRule(dimension, layout.order), formulas);
}

export function locate(mesh: SimplexMesh, name: string, point: Point): Location {
  try {
    return new PointLocator(mesh, regionOf(mesh, name)).locate(point);
  } catch (cause) {
    if (!(cause instanceof MeshError)) throw cause;
    throw new InputError(`${cause.message} Choose one in ${name ? `the region "${name}"` : "the domain"}.`, {
      cause,
    });
  }
}
