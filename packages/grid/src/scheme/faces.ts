import type { Form, Unknown } from "@morphogen/assembly";
import { AXES } from "@morphogen/core";
import { apply, sub, sym, ZERO, type Expr } from "@morphogen/expr";
import type { Line } from "../lattice/line.js";
import { Points, unknownFrom } from "../lattice/points.js";
import { atFaces } from "../lattice/stations.js";
import type { Comb } from "../lattice/taps.js";
import { ahead, behind, faceFluxes } from "./face-fluxes.js";
import type { Problem } from "./problem.js";

/** The diffusion and the convection along one axis of the whole box. */
export function faceForms(problem: Problem, axis: number): Form[] {
  const { model, lattice, options } = problem;
  const line = lattice[axis];
  const points = new Points(lattice, { [axis]: atFaces(line) });
  const [before, after] = [-1, 1].map((shift) =>
    points.reading(axis, jumpBeside(line, shift, options.convection === "biased")),
  );
  const jumps = model.species.flatMap((own): [string, Unknown][] => [
    [behind(own), unknownFrom(own.name, before)],
    [ahead(own), unknownFrom(own.name, after)],
  ]);
  const isWithin = (distance: Expr): Expr =>
    line.periodic ? ZERO : apply("<", distance, (line.margin + 1) * line.spacing);
  return faceFluxes(problem, model.species, {
    axis,
    sites: points.sites(model.species, Object.fromEntries(jumps)),
    distance: line.spacing,
    besideWall: [
      isWithin(sub(sym(AXES[axis]), line.axis.from)),
      isWithin(sub(line.axis.to, sym(AXES[axis]))),
    ],
    gains: (signs) => points.reading(axis, gains(line, signs)),
  });
}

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
