// Fluxes through the faces between nodes. What one node loses its neighbour gains, so mass is conserved.
import { wavesOf, type Form, type Sites, type Test } from "@morphogen/assembly";
import { AXES, gradientName, type Species } from "@morphogen/core";
import { add, apply, div, mul, namesIn, neg, sub, substitute, sym, type Expr } from "@morphogen/expr";
import type { Line } from "../lattice/line.js";
import { testFrom, type Reading } from "../lattice/points.js";
import { convectiveFlux } from "./convective-flux.js";
import { diffusivePull, diffusivity, selfDiffusivity, speed, type Problem } from "./problem.js";

/** Readings of a species: its jumps across the faces before and after. */
export const behind = ({ name }: Species): string => `#behind ${name}`;
export const ahead = ({ name }: Species): string => `#ahead ${name}`;

/** Faces that are crossed along one axis. */
export interface Faces {
  readonly axis: number;
  readonly sites: Sites;
  /** Between the nodes on the two sides. */
  readonly distance: number;
  /** Whether the node before, and the node after, lies beside a wall. */
  readonly besideWall: readonly [Expr, Expr];
  /** They lie on an edge of the box, round which a species on its sides passes. */
  readonly bent?: boolean;
  /** What the nodes on the left and right gain from a unit flux, times these signs. */
  gains(signs: readonly [number, number]): Reading;
}

/** The diffusion and the convection of some species. */
export function faceFluxes(problem: Problem, species: readonly Species[], faces: Faces): Form[] {
  const { axis, sites, distance, besideWall } = faces;
  const [across, intoLeft, intoRight] = [faces.gains([-1, 1]), faces.gains([1, 0]), faces.gains([0, 1])];
  const normalOf = (own: Species): Expr =>
    faces.bent ? diffusivity(own, axis) : harmonicDiffusivity(own, problem.lattice[axis], axis);

  const diffusion = (own: Species): Test =>
    testFrom(own.name, across, neg(diffusivePull(problem, own, axis, { normal: normalOf(own) })));
  const convection = (own: Species): Test[] => {
    const { name } = own;
    const velocity = speed(own, axis);
    const [mean, jump] = [sym(name), mul(distance, sym(gradientName(name, axis)))];
    const [left, right] = [sub(mean, mul(0.5, jump)), add(mean, mul(0.5, jump))];
    const flux = convectiveFlux(
      problem.options.convection,
      velocity,
      div(selfDiffusivity(problem, own, normalOf(own)), distance),
      { mean, jump, behind: sym(behind(own)), ahead: sym(ahead(own)), besideWall },
      wavesOf(own, velocity, [left, right]),
    );
    if (own.form === "conservative") return [testFrom(name, across, flux)];
    // b·∇u = ∇·(b u) − u ∇·b.
    return [
      testFrom(name, intoLeft, sub(mul(velocity, left), flux)),
      testFrom(name, intoRight, sub(flux, mul(velocity, right))),
    ];
  };
  return [
    { tag: "diffusion", sites, tests: species.map(diffusion) },
    { tag: "convection", sites, tests: species.flatMap(convection) },
  ];
}

/** The harmonic mean over the two half cells, which is exact where layers meet at a face. */
function harmonicDiffusivity(species: Species, line: Line, axis: number): Expr {
  const value = diffusivity(species, axis);
  if (!namesIn(value).has(AXES[axis])) return value;
  const { from, to } = line.axis;
  const [before, after] = [-0.25, 0.25].map((share) => {
    const moved = add(sym(AXES[axis]), share * line.spacing);
    return substitute(value, {
      [AXES[axis]]: line.periodic ? apply("if", apply(">", moved, to), sub(moved, to - from), moved) : moved,
    });
  });
  const sum = add(before, after);
  return apply("if", apply("==", sum, 0), 0, mul(2, before, div(after, sum)));
}
