import { IDENTITY, once, picking, type Form, type Sites, type Test, type Unknown } from "@morphogen/assembly";
import {
  AXES,
  dependenciesOf,
  diffusionFormulas,
  gradientName,
  InputError,
  type Model,
  type Species,
} from "@morphogen/core";
import { add, mul, neg, sub, sym, type Expr } from "@morphogen/expr";
import { knownTriples, NORMAL, tangential } from "../support.js";
import { speciesOn } from "./observe.js";
import type { Partition } from "./partition.js";
import { rowOfEntries, samplingsOn } from "./rows.js";

const laplacianName = (species: string): string => `#laplacian ${species}`;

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

/**
 * ∇·(D∇u) at node i as Σⱼ Lᵢⱼ (Dᵢ + Dⱼ)/2 · (uⱼ − uᵢ). It needs no derivative of D, and keeps constants. There is one
 * form for each end of the pairs, at which it takes D.
 */
function variableDiffusion(
  model: Model,
  { nodes, rows, laplacian }: Partition,
  varying: readonly Species[],
): Form[] {
  const [from, to] = [picking(rowOfEntries(rows)), picking(rows.column)];
  const steps = varying.flatMap(({ name }): [string, Unknown][] => [
    [`#from ${name}`, { block: name, sampling: from }],
    [`#to ${name}`, { block: name, sampling: to }],
  ]);
  const tests = varying.map((species) => ({
    block: species.name,
    sampling: from,
    integrand: mul(
      0.5,
      sym("#entry"),
      diffusionFormulas(species)[0],
      sub(sym(`#to ${species.name}`), sym(`#from ${species.name}`)),
    ),
  }));
  return [from, to].map((end) => ({
    tag: "diffusion",
    tests,
    sites: {
      elements: laplacian.length,
      pointsPerElement: 1,
      known: {
        ...knownTriples(AXES, nodes.points, end),
        "#entry": { values: laplacian, sampling: IDENTITY },
      },
      unknown: Object.fromEntries([
        ...steps,
        ...model.species.map(({ name }): [string, Unknown] => [name, { block: name, sampling: end }]),
      ]),
    },
  }));
}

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

  const diffusing = model.species.filter(({ diffusion }) => diffusion);
  const varying = diffusing.filter((species) => {
    const { gradients, solution, place } = dependenciesOf(model, diffusionFormulas(species));
    if (!gradients) return solution || place;
    throw new InputError('rbf-pu cannot treat a diffusivity that depends on a gradient. Use "fem".', {
      path: ["species", species.name, "diffusion"],
    });
  });
  const uniform = diffusing
    .filter((species) => !varying.includes(species))
    .map((species) =>
      atNodes(species.name, mul(diffusionFormulas(species)[0], sym(laplacianName(species.name)))),
    );
  return [
    { tag: "reaction", sites, tests: model.species.map(({ name, reaction }) => atNodes(name, reaction)) },
    { tag: "convection", sites, tests: model.species.flatMap(convection) },
    { tag: "diffusion", sites, tests: uniform },
    ...(varying.length > 0 ? variableDiffusion(model, partition, varying) : []),
  ];
}
