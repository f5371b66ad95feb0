import { crossTerms } from "@morphogen/assembly";
import { AXES, type DiscretisationContext, type Species } from "@morphogen/core";
import { isZero, num, type Expr } from "@morphogen/expr";
import { tangentialTensor } from "../support.js";

/** A part of minus the diffusive flux: its component `row` gains coefficient·∂driver/∂`column`, for each pair of axes. */
export interface Pull {
  readonly driver: Species;
  readonly coefficient: Expr;
  readonly axes: readonly (readonly [row: number, column: number])[];
}

const DIAGONAL = AXES.map((_, axis) => [axis, axis] as const);

/** The diffusion of a species, the viscosity if it flows, and what a transport law adds. */
export function pullsOn(
  { model, bindings }: DiscretisationContext,
  species: Species,
  viscosity: number,
): Pull[] {
  const { name, diffusion, velocity } = species;
  const pulls: Pull[] = [{ driver: species, coefficient: num(velocity ? viscosity : 0), axes: DIAGONAL }];
  if (diffusion?.kind === "scalar")
    pulls.push({ driver: species, coefficient: diffusion.value, axes: DIAGONAL });
  if (diffusion?.kind === "tensor") {
    for (const [row, entries] of tangentialTensor(diffusion.rows).entries())
      entries.forEach((coefficient, column) =>
        pulls.push({ driver: species, coefficient, axes: [[row, column]] }),
      );
  }
  for (const { driver, coefficient } of crossTerms(bindings.transport, name)) {
    const drivers = model.species.filter((other) => other.name === driver);
    pulls.push({ driver: drivers[0], coefficient, axes: DIAGONAL });
  }
  return pulls.filter(({ coefficient }) => !isZero(coefficient));
}
