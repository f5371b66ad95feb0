import { gradientName, type Model, type Species } from "@morphogen/core";
import { isZero, namesIn, ZERO, type Expr } from "@morphogen/expr";
import type { Box } from "@morphogen/mesh";
import type { Lattice } from "../lattice/line.js";
import type { GridOptions } from "../options.js";

/** A model on a lattice. */
export interface Problem {
  readonly model: Model;
  readonly box: Box;
  readonly lattice: Lattice;
  readonly options: GridOptions;
}

/** An entry of the diffusion tensor. */
export function diffusivity({ diffusion }: Species, row: number, column = row): Expr {
  if (diffusion?.kind === "tensor") return diffusion.rows[row][column];
  return diffusion && row === column ? diffusion.value : ZERO;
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

/** Whether the diffusion tensor is diagonal and depends on the parameters alone. */
export function diffusesEvenly(species: Species, { model, lattice }: Problem): boolean {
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
