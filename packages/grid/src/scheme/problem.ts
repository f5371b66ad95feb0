import { crossTerms } from "@morphogen/assembly";
import { gradientName, type Model, type Species, type TransportLaw } from "@morphogen/core";
import { add, isZero, mul, namesIn, sym, ZERO, type Expr } from "@morphogen/expr";
import type { Box } from "@morphogen/mesh";
import type { Lattice } from "../lattice/line.js";
import type { GridOptions } from "../options.js";

/** A model on a lattice. */
export interface Problem {
  readonly model: Model;
  readonly box: Box;
  readonly lattice: Lattice;
  readonly options: GridOptions;
  readonly law?: TransportLaw<Expr>;
}

/** An entry of the diffusion tensor. */
export function diffusivity({ diffusion }: Species, row: number, column = row): Expr {
  if (diffusion?.kind === "tensor") return diffusion.rows[row][column];
  return diffusion && row === column ? diffusion.value : ZERO;
}

/** What a species' own slope is multiplied by in its flux: `normal`, and what a transport law adds to that. */
export function selfDiffusivity({ law }: Problem, species: Species, normal: Expr): Expr {
  const own = crossTerms(law, species.name).find(({ driver }) => driver === species.name);
  return own ? add(normal, own.coefficient) : normal;
}

/**
 * A component of D∇u + Σ A∇v, which is minus the diffusive flux.
 * @param adjust Changes each coefficient.
 * @param normal Stands in for the entry of D along the axis.
 */
export function diffusivePull(
  { lattice, law }: Problem,
  species: Species,
  axis: number,
  { adjust = (value: Expr): Expr => value, normal = diffusivity(species, axis) } = {},
): Expr {
  const term = (coefficient: Expr, name: string, along: number): Expr =>
    mul(adjust(coefficient), sym(gradientName(name, along)));
  return add(
    ...lattice.map((_, other) =>
      term(other === axis ? normal : diffusivity(species, axis, other), species.name, other),
    ),
    ...crossTerms(law, species.name).map(({ coefficient, driver }) => term(coefficient, driver, axis)),
  );
}

export function speed(species: Species, axis: number): Expr {
  return species.velocity?.[axis] ?? ZERO;
}

export function isDiagonal(species: Species, { length }: Lattice): boolean {
  const axes = Array.from({ length }, (_, axis) => axis);
  return axes.every((row) =>
    axes.every((column) => row === column || isZero(diffusivity(species, row, column))),
  );
}

/** Whether the diffusion tensor is diagonal and depends on the parameters alone, and no law adds to it. */
export function diffusesEvenly(species: Species, { model, lattice, law }: Problem): boolean {
  if (crossTerms(law, species.name).length > 0) return false;
  const names = namesIn(...lattice.map((_, axis) => diffusivity(species, axis)));
  return isDiagonal(species, lattice) && [...names].every((name) => Object.hasOwn(model.parameters, name));
}

/** Whether a formula names a species or its gradient. */
export function readsState(formula: Expr, { model, lattice }: Problem): boolean {
  const names = namesIn(formula);
  return model.species.some(
    ({ name }) => names.has(name) || lattice.some((_, axis) => names.has(gradientName(name, axis))),
  );
}
