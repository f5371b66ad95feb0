import { assembleSystem } from "@morphogen/assembly";
import { InputError, type DiscretisationContext, type Species, type System } from "@morphogen/core";
import { checkDegree } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import { brokenCarriers, withTransfer } from "../adapt/carriers.js";
import { brokenDisplay } from "../broken/display.js";
import { warnOfDoubtfulWalls } from "../broken/doubtful-walls.js";
import { exchangeForms } from "../broken/exchange.js";
import { influxForms, projectAll, reactionForms, storageForms } from "../broken/local.js";
import { brokenSites } from "../broken/observe.js";
import { upwindForms } from "../broken/upwind.js";
import { withRelaxation } from "../compartments/relaxation.js";
import { completing } from "../constraints.js";
import { simplexRule } from "../reference/quadrature.js";
import { meshOf } from "../space/walls.js";
import { wallForms } from "../tissue/forms.js";
import { makeConsistent } from "./consistent.js";
import type { MixedCapabilities } from "./diagnostics.js";
import { fluxBlock } from "./flux-space.js";
import { mixedForms } from "./forms.js";
import { interpolatedReactions } from "./interpolated.js";
import { MixedLayout } from "./layout.js";
import type { MixedOptions } from "./options.js";
import { Comparison } from "./projections.js";

export function discretise(context: DiscretisationContext, options: MixedOptions): System {
  const { model, services } = context;
  const { order, coefficients, nodes } = options;
  checkDegree(context.domain, order + 1);
  if (nodes && coefficients !== "interpolated")
    throw new InputError('"nodes" needs "coefficients: interpolated".', {
      path: ["discretisation", "nodes"],
    });
  const layout = new MixedLayout(model, context.bindings.transport, meshOf(context), options);
  const { space, diffusing } = layout;
  const fluxName = (species: Species): string =>
    space.names.has(`${species.name}_flux`) ? fluxBlock(species) : `${species.name}_flux`;

  const system = assembleSystem(context, {
    description: `mixed, RT${order}, ${coefficients} coefficients`,
    blocks: layout.blocks(),
    forms: [
      ...storageForms(space),
      ...(coefficients === "classical" ? reactionForms(space) : interpolatedReactions(space, nodes)),
      ...exchangeForms(space),
      ...wallForms(space),
      ...space.mobile.flatMap((species) => [
        ...(species.diffusion ? mixedForms(layout, species) : influxForms(space, species)),
        ...upwindForms(space, species),
      ]),
    ],
    sitesFor: brokenSites(space, (dimension) => simplexRule(dimension, 2)),
    represent: (formulas, evaluator) => projectAll(space, formulas, evaluator),
    display: brokenDisplay(space, (cells, species) =>
      diffusing.includes(species) ? [[fluxName(species), layout.fluxOn(cells, species).value]] : [],
    ),
  });
  warnOfDoubtfulWalls(context, space, system);

  const capabilities: MixedCapabilities = {
    distanceFromProjection(kind, { name }, exact) {
      const [species] = space.model.species.filter((one) => one.name === name);
      const comparison = new Comparison(layout, system, species, exact);
      return { value: (t, u) => comparison.distance(kind, t, u) };
    },
  };
  const settle = (t: number, u: Vector): void => makeConsistent(layout, system, services, t, u);
  const consistent = completing({ ...system, capabilities }, model, settle);
  return withTransfer(context, withRelaxation(context, consistent), {
    space: layout,
    carriers: () => brokenCarriers(space),
    settle,
  });
}
