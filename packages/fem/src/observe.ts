import type { WeightedSites } from "@morphogen/assembly";
import { InputError, type Observation } from "@morphogen/core";
import { MeshError, PointLocator, type Location, type Point } from "@morphogen/mesh";
import { nodalRule } from "./reference/lagrange.js";
import { simplexRule } from "./reference/quadrature.js";
import type { Layout } from "./space/layout.js";
import { SpeciesFrame } from "./space/species-frame.js";
import { regionOf } from "./space/walls.js";

export function observationSites(layout: Layout, lumped: boolean, observation: Observation): WeightedSites[] {
  const sites = frameFor(layout, lumped, observation);
  return [{ sites, weight: sites.weight }];
}

function frameFor(layout: Layout, lumped: boolean, observation: Observation): SpeciesFrame {
  const region = regionOf(layout.mesh, observation.region);
  const { dimension } = region;
  const formulas = [observation.formula];
  if (observation.kind === "at") {
    const { simplex, barycentric } = locate(layout, observation.region, observation.point);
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

function locate({ mesh }: Layout, name: string, point: Point): Location {
  try {
    return new PointLocator(mesh, regionOf(mesh, name)).locate(point);
  } catch (cause) {
    if (!(cause instanceof MeshError)) throw cause;
    throw new InputError(`${cause.message} Choose one in ${name ? `the region "${name}"` : "the domain"}.`, {
      cause,
    });
  }
}
