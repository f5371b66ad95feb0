import type { Scheme } from "@morphogen/assembly";
import type { Observation } from "@morphogen/core";
import { namesIn, sym } from "@morphogen/expr";
import type { MeshRegion } from "@morphogen/mesh";
import { locate } from "../observe.js";
import { simplexRule, type QuadratureRule } from "../reference/quadrature.js";
import { Frame } from "../sites/frame.js";
import { regionOf } from "../space/walls.js";
import type { BrokenSpace } from "./space.js";
import { Trace, type Replacement } from "./trace.js";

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

interface Sampler {
  /** Where extremes are sought, in a simplex of each dimension. */
  readonly nodes: Nodes;
  readonly replacementOn?: (trace: Trace) => Replacement | undefined;
}

/** Where a species jumps, a report takes its value in one of the cells that meet there. */
export function brokenSites(space: BrokenSpace, { nodes, replacementOn }: Sampler): Scheme["sitesFor"] {
  return (observation) => {
    const [region, rule] = placeOf(space, nodes, observation);
    const frame = new Frame(space.mesh, region, rule);
    const trace = new Trace(space, frame, space.skeleton.placeRegion(region));
    const replaced = replacementOn?.(trace);
    for (const name of namesIn(observation.formula))
      if (space.names.has(name)) frame.derived[name] = trace.of(sym(name), replaced);
    return [{ sites: frame, weight: frame.weight }];
  };
}
