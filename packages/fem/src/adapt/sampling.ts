import type { Evaluator } from "@morphogen/assembly";
import type { Species } from "@morphogen/core";
import { add, div, mul, type Expr } from "@morphogen/expr";
import { diffusionMatrix } from "../forms/fluxes.js";
import type { Frame } from "../sites/frame.js";

/** Keeps a diffusivity that vanishes somewhere from making an indicator infinite, as a share of the largest. */
const LEAST_DIFFUSIVITY = 1e-8;

/** The integral of a formula over each simplex of a frame. */
export function perSimplex(evaluator: Evaluator, frame: Frame, formula: Expr): Float64Array {
  const integrals = new Float64Array(frame.elements);
  if (frame.elements === 0) return integrals;
  const values = evaluator.sample(frame, mul(frame.weight, formula));
  values.forEach((value, point) => (integrals[Math.floor(point / frame.pointsPerElement)] += value));
  return integrals;
}

/** D in each cell of a frame, averaged over the cell and over directions. `of` puts the species into a formula. */
export function meanDiffusivity(
  evaluator: Evaluator,
  frame: Frame,
  species: Species,
  of = (formula: Expr): Expr => formula,
): Float64Array {
  const rows = diffusionMatrix(species, frame.vertices.spaceDimension);
  const trace = of(add(...rows.map((row, axis) => row[axis])));
  const means = perSimplex(evaluator, frame, div(trace, mul(rows.length, frame.map.measure)));
  const least = LEAST_DIFFUSIVITY * means.reduce((a, b) => Math.max(a, b), 0) || LEAST_DIFFUSIVITY;
  return means.map((mean) => Math.max(mean, least));
}
