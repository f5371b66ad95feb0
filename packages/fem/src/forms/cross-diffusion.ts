import type { Form } from "@morphogen/assembly";
import { dependenciesOf, gradientName, InputError, type DiscretisationContext } from "@morphogen/core";
import { add, mul, neg, sym } from "@morphogen/expr";
import type { FemOptions } from "../options.js";
import type { Layout, Resident } from "../space/layout.js";
import { SpeciesFrame } from "../space/species-frame.js";

/** Refuses what would need the cross fluxes in a residual or on a wall, where they are not known. */
function checkMoved(
  { model }: Layout,
  moved: readonly Resident[],
  { stabilisation = "none" }: FemOptions,
): void {
  if (stabilisation !== "none") {
    throw new InputError(
      'With a transport law, fem has no stabilisation: that is not built. Remove it, or choose "fvm".',
      {
        path: ["discretisation", "stabilisation"],
      },
    );
  }
  for (const { species, region, walls } of moved) {
    const path = ["species", species.name];
    if (region !== moved[0].region)
      throw new InputError("The species of a transport law must share one region.", { path });
    const values = walls.flatMap(({ condition }) => (condition.kind === "value" ? condition.formula : []));
    if (dependenciesOf(model, values).solution)
      throw new InputError("With a transport law, fem needs boundary values that are free of the solution.", {
        path,
      });
  }
}

/** −∫ Σ_j A_ij ∇u_j·∇v_i, for a transport law that is a matrix. */
export function crossDiffusionForms(
  { bindings }: DiscretisationContext,
  layout: Layout,
  options: FemOptions,
): Form[] {
  const law = bindings.transport;
  if (law?.kind !== "matrix") return [];
  const moved = law.species.flatMap((name) =>
    layout.residents.filter(({ species }) => species.name === name),
  );
  checkMoved(layout, moved, options);
  const fluxes = law.matrix.map((row) =>
    Array.from({ length: layout.mesh.spaceDimension }, (_, axis) =>
      neg(add(...row.map((entry, column) => mul(entry, sym(gradientName(law.species[column], axis)))))),
    ),
  );
  const sites = SpeciesFrame.integrating(layout, moved[0].region, fluxes.flat(), layout.order - 1);
  return [
    {
      tag: "diffusion",
      sites,
      tests: moved.flatMap((resident, row) => sites.fieldOf(resident).testGradient(fluxes[row])),
    },
  ];
}
