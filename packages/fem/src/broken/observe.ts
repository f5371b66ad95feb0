import type { Scheme } from "@morphogen/assembly";
import type { Observation } from "@morphogen/core";
import { namesIn, sym } from "@morphogen/expr";
import type { MeshRegion } from "@morphogen/mesh";
import { locate } from "../observe.js";
import { simplexRule, type QuadratureRule } from "../reference/quadrature.js";
import { regionOf } from "../space/walls.js";
import type { BrokenSpace } from "./space.js";

type Nodes = (dimension: number) => QuadratureRule;

function placeOf(space: BrokenSpace, nodes: Nodes, observation: Observation): [MeshRegion, QuadratureRule] {
  const region = regionOf(space.mesh, observation.region);
  const { dimension } = region;
  const { order, quadrature = 0 } = space.options;
  switch (observation.kind) {
    case "at": {
      const { simplex, barycentric } = locate(space.mesh, observation.region, observation.point);
      const simplices = region.simplices.slice(simplex * (dimension + 1), (simplex + 1) * (dimension + 1));
      return [
        { dimension, simplices },
        { points: [barycentric], weights: [1] },
      ];
    }
    case "integral":
      return [region, simplexRule(dimension, space.degreeFor([observation.formula], 0))];
    case "accurate-integral":
      return [region, simplexRule(dimension, Math.max(2 * order + 4, quadrature))];
    default:
      return [region, nodes(dimension)];
  }
}

/**
 * On a facet where a species jumps, a report over a region takes the mean of its two values.
 * @param nodes Where extremes are sought, in a simplex of each dimension.
 */
export function brokenSites(space: BrokenSpace, nodes: Nodes): Scheme["sitesFor"] {
  return (observation) => {
    const trace = space.on(...placeOf(space, nodes, observation));
    const { frame } = trace;
    for (const name of namesIn(observation.formula)) {
      const meaning = trace.of(sym(name), space.options.walls?.wallValue);
      if (meaning.kind !== "name" || meaning.name !== name) frame.derived[name] = meaning;
    }
    return [{ sites: frame, weight: frame.weight }];
  };
}
