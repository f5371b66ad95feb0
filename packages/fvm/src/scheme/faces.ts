// Fluxes through the faces between cells. What one cell loses the other gains, so mass is conserved.
import { wavesOf, type Form, type Sampling } from "@morphogen/assembly";
import { AXES, type EdgeFlux, type Species, type TransportLaw } from "@morphogen/core";
import { add, apply, div, mul, namesIn, neg, sub, substitute, type Expr } from "@morphogen/expr";
import { blendedSpots, remembered, weighing } from "../volumes/samplings.js";
import type { Column, Faces, Volumes } from "../volumes/volumes.js";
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

/** The geometry of some faces, as names in formulas. */
interface FaceNames {
  readonly distance: Expr;
  readonly normal: readonly Expr[];
  readonly halves: readonly Record<string, Expr>[];
}

export function faceNames(faces: Faces, column: (name: string, values: Column) => Expr): FaceNames {
  return {
    distance: column("#distance", faces.distance),
    normal: faces.normal.map((values, axis) => column(`#normal ${axis}`, values)),
    halves: faces.halves.map((position, half) =>
      Object.fromEntries(
        position.map((values, axis) => [AXES[axis], column(`#half ${half} ${axis}`, values)]),
      ),
    ),
  };
}

const slopeOf = (name: string, distance: Expr): Expr => div(sub(rightOf(name), leftOf(name)), distance);

const ACROSS = [-1, 1] as const;

/** What a species carries through a unit area of each face. */
export function twoPointFluxes(
  own: Species,
  { distance, normal, halves }: FaceNames,
  law: TransportLaw<Expr> | undefined,
  convective = convectiveFlux,
): EdgeFlux[] {
  const { name: species } = own;
  const slope = (name: string): Expr => slopeOf(name, distance);
  const diffusivity = layered(diffusivityAlong(own, normal), halves);
  const diffused = neg(add(mul(diffusivity, slope(species)), crossDiffusion(law, species, slope)));
  const diffusion: EdgeFlux = { tag: "diffusion", species, signs: ACROSS, amount: diffused };
  const [speed, left, right] = [speedAlong(own, normal), leftOf(species), rightOf(species)];
  const carried = convective(
    speed,
    div(diffusivity, distance),
    left,
    right,
    wavesOf(own, speed, [left, right]),
  );
  const tag = "convection";
  if (own.form === "conservative") return [diffusion, { tag, species, signs: ACROSS, amount: carried }];
  // b·∇u = ∇·(b u) − u ∇·b.
  return [
    diffusion,
    { tag, species, signs: [-1, 0], amount: sub(carried, mul(speed, left)) },
    { tag, species, signs: [0, 1], amount: sub(carried, mul(speed, right)) },
  ];
}

export function faceForms(layout: Layout, faces: Faces, law: TransportLaw<Expr> | undefined): Form[] {
  const { volumes, species } = layout;
  const { ends } = faces;
  const sites = layout.sites(blendedSpots(volumes.cells, weighing(ends, [0.5, 0.5]), faces.position, 1));
  const names = faceNames(faces, (name, values) => sites.column(name, values));
  for (const { name } of species) {
    sites.unknown[`#left ${name}`] = layout.reading(name, () => weighing(ends, [1, 0]));
    sites.unknown[`#right ${name}`] = layout.reading(name, () => weighing(ends, [0, 1]));
    setNormalSlope(sites, name, names.normal, slopeOf(name, names.distance));
  }
  const into = remembered((signs: readonly number[]): Sampling => ({
    kind: "rows",
    width: 2,
    indices: ends,
    weights: gainsOf(volumes, faces, signs),
  }));
  const fluxes = species.flatMap((own) => twoPointFluxes(own, names, law));
  return (["diffusion", "convection"] as const).map((tag) => ({
    tag,
    sites,
    tests: fluxes
      .filter((flux) => flux.tag === tag)
      .map((flux) => layout.test(flux.species, into(flux.signs), flux.amount)),
  }));
}
