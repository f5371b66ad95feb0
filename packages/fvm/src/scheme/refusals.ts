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
    for (const { conditions, gap } of patches) {
      const { kind, formula } = conditions[index];
      if (kind !== "value" || !dependenciesOf(model, [formula]).solution) continue;
      const prescribed = model.species.filter((_, other) => conditions[other].kind === "value");
      const { gradients } = dependenciesOf(model, [formula]);
      if (gap > 0 && !gradients && !dependenciesOf({ ...model, species: prescribed }, [formula]).solution)
        continue;
      throw new InputError(
        "With fvm, a boundary value can depend on the solution only on a box, and only on species that have a flux " +
          "condition there. State it as an influx instead.",
        { path: ["species", name, "boundary"] },
      );
    }
  });
}
