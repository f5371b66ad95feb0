// Fluxes through the faces between cells. What one cell loses the other gains, so mass is conserved.
import type { Form, Sampling, Test } from "@morphogen/assembly";
import { AXES, type Species, type TransportLaw } from "@morphogen/core";
import { add, apply, div, mul, namesIn, neg, sub, substitute, type Expr } from "@morphogen/expr";
import { blendedSpots, remembered, weighing } from "../volumes/samplings.js";
import type { Faces, Volumes } from "../volumes/volumes.js";
import {
  crossDiffusion,
  diffusivityAlong,
  leftOf,
  rightOf,
  setNormalSlope,
  speedAlong,
} from "./coefficients.js";
import type { Layout, SiteNames } from "./layout.js";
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

/** Faces on which `leftOf` and `rightOf` each species have values. */
export interface FaceSites {
  readonly sites: SiteNames;
  readonly faces: Faces;
  /** Adds a flux, times these signs, to the cells on the left and on the right. */
  readonly test: (name: string, signs: Signs, flux: Expr) => Test;
  /** By default that of Scharfetter and Gummel. */
  readonly carried?: typeof convectiveFlux;
}

type Signs = readonly [number, number];

const [ACROSS, FROM_LEFT, TO_RIGHT]: readonly Signs[] = [
  [-1, 1],
  [-1, 0],
  [0, 1],
];

export function twoPointForms(
  { sites, faces, test, carried = convectiveFlux }: FaceSites,
  species: readonly Species[],
  law: TransportLaw<Expr> | undefined,
): Form[] {
  const distance = sites.column("#distance", faces.distance);
  const normal = faces.normal.map((values, axis) => sites.column(`#normal ${axis}`, values));
  const halves = faces.halves.map((position, half) =>
    Object.fromEntries(
      position.map((values, axis) => [AXES[axis], sites.column(`#half ${half} ${axis}`, values)]),
    ),
  );
  const slope = (name: string): Expr => div(sub(rightOf(name), leftOf(name)), distance);
  for (const { name } of species) setNormalSlope(sites, name, normal, slope(name));

  const diffusivity = (own: Species): Expr => layered(diffusivityAlong(own, normal), halves);
  const diffusion = (own: Species): Test =>
    test(
      own.name,
      ACROSS,
      neg(add(mul(diffusivity(own), slope(own.name)), crossDiffusion(law, own.name, slope))),
    );
  const convection = (own: Species): Test[] => {
    const { name } = own;
    const [speed, left, right] = [speedAlong(own, normal), leftOf(name), rightOf(name)];
    const flux = carried(speed, div(diffusivity(own), distance), left, right);
    if (own.form === "conservative") return [test(name, ACROSS, flux)];
    // b·∇u = ∇·(b u) − u ∇·b.
    return [
      test(name, FROM_LEFT, sub(flux, mul(speed, left))),
      test(name, TO_RIGHT, sub(flux, mul(speed, right))),
    ];
  };
  return [
    { tag: "diffusion", sites, tests: species.map(diffusion) },
    { tag: "convection", sites, tests: species.flatMap(convection) },
  ];
}

export function faceForms(layout: Layout, faces: Faces, law: TransportLaw<Expr> | undefined): Form[] {
  const { volumes, species } = layout;
  const { ends } = faces;
  const sites = layout.sites(blendedSpots(volumes.cells, weighing(ends, [0.5, 0.5]), faces.position, 1));
  for (const { name } of species) {
    sites.unknown[`#left ${name}`] = layout.reading(name, () => weighing(ends, [1, 0]));
    sites.unknown[`#right ${name}`] = layout.reading(name, () => weighing(ends, [0, 1]));
  }
  const into = remembered((signs: Signs): Sampling => ({
    kind: "rows",
    width: 2,
    indices: ends,
    weights: gainsOf(volumes, faces, signs),
  }));
  const test: FaceSites["test"] = (name, signs, flux) => layout.test(name, into(signs), flux);
  return twoPointForms({ sites, faces, test }, species, law);
}
