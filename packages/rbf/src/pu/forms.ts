import { IDENTITY, once, type Form, type Sites, type Test, type Unknown } from "@morphogen/assembly";
import { AXES, gradientName, type Model, type Species } from "@morphogen/core";
import { add, mul, neg, sym, type Expr } from "@morphogen/expr";
import { knownTriples, NORMAL, tangential } from "../support.js";
import { speciesOn } from "./observe.js";
import type { Partition } from "./partition.js";
import { samplingsOn } from "./rows.js";

export const laplacianName = (species: string): string => `#laplacian ${species}`;

/** One point at each node, where species have a value, a gradient and a Laplacian. */
export function nodalSites(model: Model, { nodes, rows, gradient, laplacian }: Partition): Sites {
  const samplingOf = once(() => samplingsOn(rows, false));
  const ofLaplacian = once(() => samplingOf()(laplacian));
  const laplacians = model.species.map(({ name }): [string, Unknown] => [
    laplacianName(name),
    {
      block: name,
      get sampling() {
        return ofLaplacian();
      },
    },
  ]);
  return {
    elements: nodes.count,
    pointsPerElement: 1,
    known: { ...knownTriples(AXES, nodes.points), ...knownTriples(NORMAL, nodes.normals) },
    unknown: {
      ...speciesOn(
        model,
        IDENTITY,
        once(() => gradient.map(samplingOf())),
      ),
      ...Object.fromEntries(laplacians),
    },
  };
}

/** The reactions and the convection. */
export function formsOf(model: Model, partition: Partition, sites: Sites): Form[] {
  const atNodes = (block: string, integrand: Expr): Test => ({ block, sampling: IDENTITY, integrand });
  const divergence = once(() => partition.gradient.map(samplingsOn(partition.rows, true)));
  function convection({ name, velocity, form }: Species): Test[] {
    if (!velocity) return [];
    if (form === "advective")
      return [atNodes(name, neg(add(...velocity.map((b, axis) => mul(b, sym(gradientName(name, axis)))))))];
    return tangential(velocity).map((b, axis) => ({
      block: name,
      sampling: divergence()[axis],
      integrand: neg(mul(b, sym(name))),
    }));
  }

  return [
    { tag: "reaction", sites, tests: model.species.map(({ name, reaction }) => atNodes(name, reaction)) },
    { tag: "convection", sites, tests: model.species.flatMap(convection) },
  ];
}
