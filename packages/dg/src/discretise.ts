import { assembleSystem } from "@morphogen/assembly";
import { InputError, type DiscretisationContext, type System } from "@morphogen/core";
import { namesIn } from "@morphogen/expr";
import {
  brokenCarriers,
  brokenDisplay,
  brokenSites,
  BrokenSpace,
  exchangeForms,
  influxForms,
  latticeRule,
  meshOf,
  projectAll,
  reactionForms,
  storageForms,
  upwindForms,
  wallForms,
  warnOfDoubtfulWalls,
  withLaw,
  withRelaxation,
  withTransfer,
} from "@morphogen/fem";
import { checkDegree } from "@morphogen/mesh";
import { interiorPenaltyForms } from "./interior-penalty.js";
import type { DgOptions } from "./options.js";
import { stablePenalty } from "./penalty.js";

const SYMMETRY = { sipg: -1, nipg: 1, iipg: 0 } as const;

export function discretise(context: DiscretisationContext, options: DgOptions): System {
  const { order, variant, quadrature } = options;
  checkDegree(context.domain, order);
  if (quadrature !== undefined && quadrature < 2 * order) {
    throw new InputError(`Order ${order} needs a quadrature of degree ${2 * order} or more.`, {
      path: ["discretisation", "quadrature"],
    });
  }
  const law = context.bindings.transport;
  const model = withLaw(context.model, law, context.domain.spaceDimension);
  const space = new BrokenSpace(model, meshOf(context), { order, quadrature });
  refuseUnheldGradients(space);
  const usual = variant === "nipg" ? 1 : stablePenalty(space.mesh.dimension, order);
  const { penalty = usual } = options;
  if (variant !== "nipg" && penalty < usual) {
    context.services.logger.warn(
      `With a penalty below ${usual}, ${variant} may be unstable. Raise it, or use nipg.`,
    );
  }
  const system = assembleSystem(context, {
    description: `dg, order ${order}, ${variant}, penalty ${penalty}`,
    blocks: space.blocks(),
    forms: [
      ...storageForms(space),
      ...reactionForms(space),
      ...exchangeForms(space),
      ...wallForms(space),
      ...space.mobile.flatMap((species) => [
        ...interiorPenaltyForms(space, species, law, { symmetry: SYMMETRY[variant], penalty }),
        ...upwindForms(space, species),
        ...influxForms(space, species),
      ]),
    ],
    sitesFor: brokenSites(space, (dimension) => latticeRule(dimension, order)),
    represent: (formulas, evaluator) => projectAll(space, formulas, evaluator),
    display: brokenDisplay(space),
  });
  warnOfDoubtfulWalls(context, space, system);
  return withTransfer(context, withRelaxation(context, system), {
    space,
    penalty,
    carriers: () => brokenCarriers(space),
  });
}

/** A gradient misses the jumps. Only diffusion holds those down; without it, cells would not feel each other. */
function refuseUnheldGradients({ model, names }: BrokenSpace): void {
  for (const { name, reaction } of model.species) {
    const unheld = [...namesIn(reaction)]
      .flatMap((used) => names.get(used) ?? [])
      .find(({ species, axis }) => axis !== undefined && !species.diffusion && !species.uniform);
    if (!unheld) continue;
    throw new InputError(
      `In a reaction, dg cannot take the gradient of ${unheld.species.name}, which does not diffuse. State transport as a "velocity", or use "fem".`,
      { path: ["species", name, "reaction"] },
    );
  }
}
