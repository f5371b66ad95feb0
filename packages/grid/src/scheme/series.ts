// Transport on the `spectral` stencil. Each derivative reads a whole line of nodes.
import type { Form, Test, Unknown } from "@morphogen/assembly";
import { gradientName, type Species } from "@morphogen/core";
import { mul, neg, sym } from "@morphogen/expr";
import { Points, testFrom, unknownFrom } from "../lattice/points.js";
import { seriesTaps } from "../lattice/taps.js";
import { diffusivity, speed, type Problem } from "./problem.js";

/** The diffusion and the convection along one axis. */
export function seriesForms({ model: { species }, lattice }: Problem, nodes: Points, axis: number): Form[] {
  const curvature = nodes.reading(axis, seriesTaps(lattice[axis], 2));
  const curvatures = species.map(({ name }): [string, Unknown] => [
    `#curvature ${name}`,
    unknownFrom(name, curvature),
  ]);
  const sites = nodes.sites(species, Object.fromEntries(curvatures));
  const diffusion = (own: Species): Test =>
    testFrom(own.name, nodes.value, mul(diffusivity(own, axis), sym(`#curvature ${own.name}`)));
  // The conservative form is taken weakly, as (b u, ∇w), so that it keeps the mass exactly.
  const convection = (own: Species): Test =>
    own.form === "conservative"
      ? testFrom(own.name, nodes.slopes[axis], mul(speed(own, axis), sym(own.name)))
      : testFrom(own.name, nodes.value, neg(mul(speed(own, axis), sym(gradientName(own.name, axis)))));
  return [
    { tag: "diffusion", sites, tests: species.map(diffusion) },
    { tag: "convection", sites, tests: species.map(convection) },
  ];
}

/** Not a part of the equations: it gives each species' speed along an axis, at the nodes. */
export function speedForm({ model: { species }, lattice }: Problem, axis: number): Form {
  const nodes = new Points(lattice);
  const tests = species.map((own) => testFrom(own.name, nodes.value, speed(own, axis)));
  return { tag: "convection", sites: nodes.sites(species), tests };
}
