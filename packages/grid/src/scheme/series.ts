// Transport on the `spectral` stencil. Each derivative reads a whole line of nodes.
import type { Form, Test, Unknown } from "@morphogen/assembly";
import { gradientName, type Species } from "@morphogen/core";
import { mul, neg, sym, type Expr } from "@morphogen/expr";
import type { Line } from "../lattice/line.js";
import { Points, testFrom, unknownFrom } from "../lattice/points.js";
import { seriesTaps, type Comb } from "../lattice/taps.js";
import {
  diffusesEvenly,
  diffusivePull,
  diffusivity,
  selfDiffusivity,
  speed,
  type Problem,
} from "./problem.js";

/** The diffusion and the convection along one axis. */
export function seriesForms(problem: Problem, nodes: Points, axis: number): Form[] {
  const { species } = problem.model;
  const line = problem.lattice[axis];
  const [curvature, ripple] = [seriesTaps(line, 2), shortestWave(line)].map((comb) =>
    nodes.reading(axis, comb),
  );
  const readings = species.flatMap(({ name }): [string, Unknown][] => [
    [`#curvature ${name}`, unknownFrom(name, curvature)],
    [`#ripple ${name}`, unknownFrom(name, ripple)],
  ]);
  const sites = nodes.sites(species, Object.fromEntries(readings));
  // A flux is taken weakly, as (J, ∇w), so that it keeps the mass exactly.
  const diffusion = (own: Species): Test[] => {
    const { name } = own;
    if (diffusesEvenly(own, problem))
      return [testFrom(name, nodes.value, mul(diffusivity(own, axis), sym(`#curvature ${name}`)))];
    const flux = testFrom(name, nodes.slopes[axis], neg(diffusivePull(problem, own, axis)));
    if (!hasFlatWave(line)) return [flux];
    const damping = selfDiffusivity(problem, own, diffusivity(own, axis));
    return [flux, testFrom(name, ripple, neg(mul(damping, sym(`#ripple ${name}`))))];
  };
  const convection = (own: Species): Test =>
    own.form === "conservative"
      ? testFrom(own.name, nodes.slopes[axis], mul(speed(own, axis), sym(own.name)))
      : testFrom(own.name, nodes.value, neg(mul(speed(own, axis), sym(gradientName(own.name, axis)))));
  return [
    { tag: "diffusion", sites, tests: species.flatMap(diffusion) },
    { tag: "convection", sites, tests: species.map(convection) },
  ];
}

/** Whether the shortest wave has no slope at any node, so that no flux there would ever damp it. */
export function hasFlatWave({ periodic, size }: Line): boolean {
  return periodic && size % 2 === 0;
}

/** That wave's slope half way between nodes, but for its sign. */
function shortestWave({ size, spacing }: Line): Comb {
  const nodes = Array.from({ length: size }, (_, node) => node);
  const weights = nodes.map((node) => ((-1) ** node * Math.PI) / (size * spacing));
  return () => ({ nodes, weights });
}

/** Not a part of the equations: it gives a formula for each species, at the nodes. */
export function nodalForm(
  { model: { species }, lattice }: Problem,
  formulaOf: (species: Species) => Expr,
): Form {
  const nodes = new Points(lattice);
  const tests = species.map((own) => testFrom(own.name, nodes.value, formulaOf(own)));
  return { tag: "reaction", sites: nodes.sites(species), tests };
}
