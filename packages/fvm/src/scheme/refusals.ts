import { dependenciesOf, InputError, type DiscretisationContext } from "@morphogen/core";
import { isZero } from "@morphogen/expr";
import type { Layout } from "./layout.js";

/** Refuses what two-point fluxes can treat on a box alone, or only in part. */
export function checkTerms({ model, domain }: DiscretisationContext, { patches }: Layout): void {
  model.species.forEach(({ name, diffusion }, index) => {
    const isSheared =
      diffusion?.kind === "tensor" &&
      diffusion.rows.some((row, i) => row.some((entry, j) => i !== j && !isZero(entry)));
    if (isSheared || (diffusion?.kind === "tensor" && !domain.box)) {
      throw new InputError(
        'Two-point fluxes treat anisotropic diffusion only along the axes of a box. Choose "fem".',
        {
          path: ["species", name, "diffusion"],
        },
      );
    }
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
