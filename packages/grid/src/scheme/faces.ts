// Fluxes through the faces between nodes. What one node loses its neighbour gains, so mass is conserved.
import type { Form, Test, Unknown } from "@morphogen/assembly";
import { AXES, gradientName, type Species } from "@morphogen/core";
import { add, apply, div, mul, namesIn, neg, sub, substitute, sym, ZERO, type Expr } from "@morphogen/expr";
import type { Line } from "../lattice/line.js";
import { Points, testFrom, unknownFrom } from "../lattice/points.js";
import { atFaces } from "../lattice/stations.js";
import type { Comb } from "../lattice/taps.js";
import { convectiveFlux } from "./convective-flux.js";
import { diffusivity, speed, type Problem } from "./problem.js";

/** The diffusion and the convection along one axis. */
export function faceForms({ model: { species }, lattice, options }: Problem, axis: number): Form[] {
  const line = lattice[axis];
  const faces = atFaces(line);
  const points = new Points(lattice, { [axis]: faces });
  const [across, intoLeft, intoRight] = [
    [-1, 1],
    [1, 0],
    [0, 1],
  ].map((signs) => points.reading(axis, gains(line, signs)));
  const [behind, ahead] = [-1, 1].map((shift) =>
    points.reading(axis, jumpBeside(line, shift, options.convection === "biased")),
  );
  const jumps = species.flatMap(({ name }): [string, Unknown][] => [
    [`#behind ${name}`, unknownFrom(name, behind)],
    [`#ahead ${name}`, unknownFrom(name, ahead)],
  ]);
  const sites = points.sites(species, Object.fromEntries(jumps));
  const isWithin = (distance: Expr): Expr =>
    line.periodic ? ZERO : apply("<", distance, (line.margin + 1) * line.spacing);
  const besideWall = [
    isWithin(sub(sym(AXES[axis]), line.axis.from)),
    isWithin(sub(line.axis.to, sym(AXES[axis]))),
  ] as const;

  const diffusion = (own: Species): Test => {
    const parts = lattice.map((_, other) =>
      mul(
        other === axis ? normalDiffusivity(own, line, axis) : diffusivity(own, axis, other),
        sym(gradientName(own.name, other)),
      ),
    );
    return testFrom(own.name, across, neg(add(...parts)));
  };
  const convection = (own: Species): Test[] => {
    const { name } = own;
    const velocity = speed(own, axis);
    const [mean, jump] = [sym(name), mul(line.spacing, sym(gradientName(name, axis)))];
    const face = { mean, jump, behind: sym(`#behind ${name}`), ahead: sym(`#ahead ${name}`), besideWall };
    const flux = convectiveFlux(
      options.convection,
      velocity,
      div(normalDiffusivity(own, line, axis), line.spacing),
      face,
    );
    if (own.form === "conservative") return [testFrom(name, across, flux)];
    // b·∇u = ∇·(b u) − u ∇·b.
    return [
      testFrom(name, intoLeft, sub(mul(velocity, sub(mean, mul(0.5, jump))), flux)),
      testFrom(name, intoRight, sub(flux, mul(velocity, add(mean, mul(0.5, jump))))),
    ];
  };
  return [
    { tag: "diffusion", sites, tests: species.map(diffusion) },
    { tag: "convection", sites, tests: species.flatMap(convection) },
  ];
}

/** What the nodes on the left and right of a face gain from a unit flux, times these signs. */
function gains(line: Line, signs: readonly number[]): Comb {
  return (face) => {
    const nodes = [face, line.wrapped(face + 1)];
    return { nodes, weights: nodes.map((node, side) => signs[side] / line.measure(node)) };
  };
}

/** The jump across the next face. Where that is a wall, the face's own jump stands in for it, or else zero. */
function jumpBeside(line: Line, shift: number, extrapolates: boolean): Comb {
  return (face) => {
    const exists = line.periodic || (face + shift >= 0 && face + shift < line.size - 1);
    const first = exists ? face + shift : face;
    return {
      nodes: [line.wrapped(first), line.wrapped(first + 1)],
      weights: exists || extrapolates ? [-1, 1] : [0, 0],
    };
  };
}

/** The harmonic mean over the two half cells, which is exact where layers meet at a face. */
function normalDiffusivity(species: Species, line: Line, axis: number): Expr {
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
