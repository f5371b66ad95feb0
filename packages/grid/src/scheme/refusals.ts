import { AXES, conditionsOf, InputError, type Species } from "@morphogen/core";
import { isZero } from "@morphogen/expr";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import { isHomogeneousFlux } from "./patches.js";
import { speed, type Problem } from "./problem.js";

const LEAST_ECDF_CELLS = 4;

function refuse({ name }: Species, key: string, message: string): never {
  throw new InputError(message, { path: ["species", name, key] });
}

/** Throws `InputError` for what the chosen stencil would drop or get wrong. */
export function checkProblem(problem: Problem): void {
  const { lattice, model, options } = problem;
  const coarse = lattice.findIndex((line) => line.atCorners && line.axis.cells < LEAST_ECDF_CELLS);
  if (coarse >= 0) {
    throw new InputError(`The ecdf stencil needs at least ${LEAST_ECDF_CELLS} cells along ${AXES[coarse]}.`, {
      path: ["domain", "cells"],
    });
  }
  if (options.stencil !== "spectral") return;
  const confined = model.species.find(({ region }) => region !== WHOLE_DOMAIN);
  if (confined) {
    refuse(
      confined,
      "region",
      'The spectral stencil cannot hold a species on a region, because its series run across the whole box. Use "stencil: central".',
    );
  }
  for (const species of model.species) {
    const conditions = conditionsOf(species);
    const closed = conditions.every(isHomogeneousFlux);
    // A cosine series is flat at the walls, which is a closed wall only where nothing flows through it.
    const crosses = lattice.some(({ periodic }, axis) => !periodic && !isZero(speed(species, axis)));
    if (
      !closed ||
      (crosses &&
        conditions.some(
          ({ kind }) => kind !== (species.form === "conservative" ? "influx" : "diffusiveInflux"),
        ))
    ) {
      refuse(
        species,
        "boundary",
        `The spectral stencil cannot treat the boundary condition of ${species.name}, because its cosines are flat at every wall. Use "stencil: central".`,
      );
    }
  }
}
