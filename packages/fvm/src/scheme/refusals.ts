import { dependenciesOf, InputError, type DiscretisationContext, type Species } from "@morphogen/core";
import { isZero } from "@morphogen/expr";
import type { Faces } from "../volumes/volumes.js";
import type { Layout } from "./layout.js";

const ROUNDING = 1e-9;

const liesAlongAxes = ({ normal }: Faces): boolean =>
  normal.every(
    (column) =>
      typeof column === "number" ||
      column.every((component) => Math.abs(component * (1 - Math.abs(component))) < ROUNDING),
  );

/** A two-point flux sees the gradient across its face alone, so the tensor must not turn that direction. */
export function checkTensor({ name, diffusion }: Species, faces: readonly Faces[]): void {
  if (diffusion?.kind !== "tensor") return;
  const isSheared = diffusion.rows.some((row, i) => row.some((entry, j) => i !== j && !isZero(entry)));
  if (!isSheared && faces.every(liesAlongAxes)) return;
  throw new InputError(
    'Two-point fluxes treat anisotropic diffusion only along the axes of a box. Choose "fem".',
    { path: ["species", name, "diffusion"] },
  );
}

/** Refuses what two-point fluxes can treat on a box alone, or only in part. */
export function checkTerms({ model }: DiscretisationContext, { patches, volumes }: Layout): void {
  model.species.forEach((species, index) => {
    const { name } = species;
    checkTensor(species, volumes.faces);
    const values = patches.flatMap(({ conditions, gap }) =>
      gap === 0 && conditions[index].kind === "value" ? conditions[index].formula : [],
    );
    if (dependenciesOf(model, values).solution) {
      throw new InputError(
        "With fvm, a boundary value can depend on the solution only on a box. State it as an influx instead.",
        {
          path: ["species", name, "boundary"],
        },
      );
    }
  });
}
