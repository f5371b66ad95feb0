import { assembleSystem, type Scheme } from "@morphogen/assembly";
import { InputError, type DiscretisationContext, type System } from "@morphogen/core";
import { sym } from "@morphogen/expr";
import { checkDegree } from "@morphogen/mesh";
import { lagrangeCarriers, withTransfer } from "./adapt/carriers.js";
import { exchangeForms, poolForms } from "./compartments/forms.js";
import { withRelaxation } from "./compartments/relaxation.js";
import { checkResidence } from "./compartments/residence.js";
import { displayOf } from "./display.js";
import { withLaw } from "./forms/cross-diffusion.js";
import { localForms } from "./forms/local.js";
import { nitscheForms } from "./forms/nitsche.js";
import { boundaryForms, convectionForms, diffusionForms } from "./forms/transport.js";
import { observationSites } from "./observe.js";
import type { FemOptions } from "./options.js";
import { representation } from "./represent.js";
import { Layout } from "./space/layout.js";
import { meshOf } from "./space/walls.js";
import { checkOptions, stabilise } from "./stabilisation/stabilise.js";
import { coupledModel, withCoupling } from "./tissue/coupling.js";
import { bulkReaction, wallForms } from "./tissue/forms.js";

export function discretise(context: DiscretisationContext, options: FemOptions): System {
  checkDegree(context.domain, options.order);
  const { spaceDimension } = context.domain;
  const model = withLaw(coupledModel(context, options), context.bindings.transport, spaceDimension);
  const layout = new Layout(model, meshOf(context), options.order === 2 ? 2 : 1);
  checkOptions(options);
  checkLumping(layout, options);
  checkResidence(layout);
  const lumped = options.mass === "lumped";
  const galerkin: Scheme = {
    description: `fem, order ${options.order}, ${options.mass} mass`,
    blocks: layout.blocks(),
    forms: [
      ...localForms(layout, "storage", ({ name }) => sym(name), lumped),
      ...localForms(layout, "reaction", (species) => bulkReaction(model, species), lumped),
      ...poolForms(layout, lumped),
      ...exchangeForms(layout, lumped),
      ...wallForms(layout, lumped),
      ...diffusionForms(layout),
      ...layout.residents.flatMap((resident) => [
        ...convectionForms(layout, resident),
        ...boundaryForms(layout, resident),
        ...nitscheForms(layout, resident),
      ]),
    ],
    sitesFor: (observation) => observationSites(layout, lumped, observation),
    represent: representation(context, layout, options.projection),
    display: displayOf(layout),
  };
  const flowing = model.species.some(({ velocity }) => velocity);
  const system = flowing
    ? stabilise({ context, layout, galerkin, options })
    : assembleSystem(context, galerkin);
  if (layout.mesh.tissue) return withCoupling({ context, layout, options }, system);
  return withTransfer(context, withRelaxation(context, system), {
    space: layout,
    carriers: () => lagrangeCarriers(layout),
  });
}

function checkLumping({ order, residents }: Layout, options: FemOptions): void {
  const key = (["mass", "projection"] as const).find((option) => options[option] === "lumped");
  if (!key || order === 1 || residents.every(({ region }) => region.dimension < 2)) return;
  throw new InputError(
    `Lumping leaves the corners of quadratic triangles and tetrahedra without a positive mass. Use "order: 1", or leave out "${key}".`,
    { path: ["discretisation", key] },
  );
}
