import { assembleSystem, withCompartments } from "@morphogen/assembly";
import { InputError, type DiscretisationContext, type Species, type System } from "@morphogen/core";
import { checkDegree } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import { brokenCarriers, withTransfer } from "../adapt/carriers.js";
import { brokenDisplay } from "../broken/display.js";
import { warnOfDoubtfulWalls } from "../broken/doubtful-walls.js";
import { influxForms, projectAll, reactionForm, storageForms } from "../broken/local.js";
import { brokenSites } from "../broken/observe.js";
import { upwindForms } from "../broken/upwind.js";
import { completing } from "../constraints.js";
import { simplexRule } from "../reference/quadrature.js";
import { meshOf } from "../space/walls.js";
import { makeConsistent } from "./consistent.js";
import type { MixedCapabilities } from "./diagnostics.js";
import { fluxBlock } from "./flux-space.js";
import { mixedForms } from "./forms.js";
import { interpolatedReactions } from "./interpolated.js";
import { MixedLayout } from "./layout.js";
import type { MixedOptions } from "./options.js";
import { Comparison } from "./projections.js";

export function discretise(context: DiscretisationContext, options: MixedOptions): Promise<System> {
  return withCompartments(context, (own) => discretiseFields(own, options));
}

function discretiseFields(context: DiscretisationContext, options: MixedOptions): System {
  const { model, services } = context;
  const { order, coefficients, nodes } = options;
  checkDegree(context.domain, order + 1);
  if (nodes && coefficients !== "interpolated")
    throw new InputError('"nodes" needs "coefficients: interpolated".', {
      path: ["discretisation", "nodes"],
    });
  const layout = new MixedLayout(model, meshOf(context), order, options.quadrature);
  const { space, fluxes, diffusing } = layout;
  const fluxName = (species: Species): string =>
    space.names.has(`${species.name}_flux`) ? fluxBlock(species) : `${species.name}_flux`;

  const system = assembleSystem(context, {
    description: `mixed, RT${order}, ${coefficients} coefficients`,
    blocks: layout.blocks(),
    forms: [
      ...storageForms(space),
      ...(coefficients === "classical" ? [reactionForm(space)] : interpolatedReactions(space, nodes)),
      ...model.species.flatMap((species) => [
        ...(species.diffusion
          ? mixedForms(layout, species)
          : influxForms(space, species, (wall) => layout.wallValues(wall))),
        ...upwindForms(space, species),
      ]),
    ],
    sitesFor: brokenSites(space, {
      nodes: (dimension) => simplexRule(dimension, 2),
      replacementOn: (trace) => layout.wallValues(trace),
    }),
    represent: (formulas, evaluator) => projectAll(space, formulas, evaluator),
    display: brokenDisplay(space, (cells) =>
      diffusing.map((species) => [fluxName(species), fluxes.on(cells, species).value]),
    ),
  });
  warnOfDoubtfulWalls(context, space, system);

  const capabilities: MixedCapabilities = {
    distanceFromProjection(kind, species, exact) {
      const comparison = new Comparison(layout, system, species, exact);
      return { value: (t, u) => comparison.distance(kind, t, u) };
    },
  };
  const settle = (t: number, u: Vector): void => makeConsistent(layout, system, services, t, u);
  return withTransfer(context, completing({ ...system, capabilities }, model, settle), {
    space: layout,
    carriers: () => brokenCarriers(space),
    settle,
  });
}
