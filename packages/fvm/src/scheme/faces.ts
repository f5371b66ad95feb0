// Fluxes through the faces between cells. What one cell loses the other gains, so mass is conserved.
import type { Form, Sampling, Test } from "@morphogen/assembly";
import { AXES, type Species, type TransportLaw } from "@morphogen/core";
import { add, apply, div, mul, namesIn, neg, sub, substitute, type Expr } from "@morphogen/expr";
import { blendedSpots, weighing } from "../volumes/samplings.js";
import type { Faces, Volumes } from "../volumes/volumes.js";
import {
  crossDiffusion,
  diffusivityAlong,
  leftOf,
  rightOf,
  setNormalSlope,
  speedAlong,
} from "./coefficients.js";
import type { Layout } from "./layout.js";
import { convectiveFlux } from "./scharfetter-gummel.js";

/** What the cells on the left and the right of each face gain from a unit flux, times these signs. */
export function gainsOf(
  { cells }: Volumes,
  { ends, measure }: Faces,
  signs: readonly number[],
): Float64Array {
  return Float64Array.from(ends, (cell, at) => (signs[at % 2] * measure[at >> 1]) / cells.measure[cell]);
}

/** The harmonic mean over the two halves of the segment, which is exact where layers meet at a face. */
function layered(diffusivity: Expr, halves: readonly Record<string, Expr>[]): Expr {
  const names = namesIn(diffusivity);
  if (!AXES.some((axis) => names.has(axis))) return diffusivity;
  const [first, second] = halves.map((place) => substitute(diffusivity, place));
  const total = add(first, second);
  return apply("if", apply("==", total, 0), 0, div(mul(2, first, second), total));
}

export function faceForms(layout: Layout, faces: Faces, law: TransportLaw<Expr> | undefined): Form[] {
  const { volumes, species } = layout;
  const { ends } = faces;
  const sites = layout.sites(blendedSpots(volumes.cells, weighing(ends, [0.5, 0.5]), faces.position, 1));
  const distance = sites.column("#distance", faces.distance);
  const normal = faces.normal.map((values, axis) => sites.column(`#normal ${axis}`, values));
  const halves = faces.halves.map((position, half) =>
    Object.fromEntries(
      position.map((values, axis) => [AXES[axis], sites.column(`#half ${half} ${axis}`, values)]),
    ),
  );
  const slope = (name: string): Expr => div(sub(rightOf(name), leftOf(name)), distance);
  for (const { name } of species) {
    sites.unknown[`#left ${name}`] = layout.reading(name, () => weighing(ends, [1, 0]));
    sites.unknown[`#right ${name}`] = layout.reading(name, () => weighing(ends, [0, 1]));
    setNormalSlope(sites, name, normal, slope(name));
  }

  const into = (...signs: number[]): Sampling => ({
    kind: "rows",
    width: 2,
    indices: ends,
    weights: gainsOf(volumes, faces, signs),
  });
  const across = into(-1, 1);
  const diffusivity = (own: Species): Expr => layered(diffusivityAlong(own, normal), halves);
  const diffusion = (own: Species): Test =>
    layout.test(
      own.name,
      across,
      neg(add(mul(diffusivity(own), slope(own.name)), crossDiffusion(law, own.name, slope))),
    );
  const convection = (own: Species): Test[] => {
    const { name } = own;
    const [speed, left, right] = [speedAlong(own, normal), leftOf(name), rightOf(name)];
    const flux = convectiveFlux(speed, div(diffusivity(own), distance), left, right);
    if (own.form === "conservative") return [layout.test(name, across, flux)];
    // b·∇u = ∇·(b u) − u ∇·b.
    return [
      layout.test(name, into(-1, 0), sub(flux, mul(speed, left))),
      layout.test(name, into(0, 1), sub(flux, mul(speed, right))),
    ];
  };
  return [
    { tag: "diffusion", sites, tests: species.map(diffusion) },
    { tag: "convection", sites, tests: species.flatMap(convection) },
  ];
}
