import type { Sites, WeightedSites } from "@morphogen/assembly";
import { AXES, InputError, type Observation } from "@morphogen/core";
import { sym } from "@morphogen/expr";
import { WHOLE_DOMAIN, type Point } from "@morphogen/mesh";
import type { Lattice } from "../lattice/line.js";
import { MEASURE, Points } from "../lattice/points.js";
import { partition } from "../lattice/regions.js";
import { atCoordinate } from "../lattice/stations.js";
import { patchesOf } from "./patches.js";
import type { Problem } from "./problem.js";
import { gaussSites } from "./quadrature.js";
import { Wall } from "./wall.js";

/** A point this many cells outside the box is taken to be on its wall. */
const JUST_OUTSIDE = 1e-3;

export function observationSites(
  problem: Problem,
  nodeSites: Sites,
  observation: Observation,
): WeightedSites[] {
  const { box, lattice, model, options } = problem;
  const weighted = (sites: Sites): WeightedSites => ({ sites, weight: sym(MEASURE) });
  if (observation.kind === "at") return [weighted(pointSites(problem, observation.point))];

  const region = observation.region === WHOLE_DOMAIN ? undefined : box.regions.get(observation.region);
  if (!region && observation.region !== WHOLE_DOMAIN)
    throw new InputError(`The box has no region "${observation.region}".`);
  if (region?.sides)
    return patchesOf(problem, region).map((patch) => weighted(new Wall(problem, patch).reportSites()));
  // For a series, the sum over the nodes is already accurate beyond any order.
  if (observation.kind === "accurate-integral" && options.stencil !== "spectral")
    return gaussSites(problem, region);
  if (!region) return [weighted(nodeSites)];
  const inside = partition(lattice, undefined, (centre) => (region.contains(centre) ? "inside" : undefined));
  return [...inside.values()].map((selection) =>
    weighted(new Points(lattice, {}, selection).sites(model.species)),
  );
}

function pointSites({ lattice, model }: Problem, point: Point): Sites {
  const stations = withinBox(lattice, point).map((coordinate, axis) =>
    atCoordinate(lattice[axis], coordinate),
  );
  return new Points(lattice, stations).sites(model.species);
}

/** The coordinates of a point of a report. Throws `InputError` if it is outside the box. */
export function withinBox(lattice: Lattice, point: Point): number[] {
  return lattice.map((line, axis) => {
    const { from, to } = line.axis;
    const inside = Math.max(from, Math.min(to, point[axis]));
    if (Math.abs(inside - point[axis]) <= JUST_OUTSIDE * line.spacing) return inside;
    throw new InputError(
      `The point has ${AXES[axis]} = ${point[axis]}, outside the box, which runs from ${from} to ${to}.`,
    );
  });
}
