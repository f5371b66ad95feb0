import { assembleSystem, withCompartments } from "@morphogen/assembly";
import { InputError, type DiscretisationContext, type System } from "@morphogen/core";
import { blockTridiagonalSolver } from "./algebra/block-tridiagonal.js";
import { fluxSystem } from "./flux/flux-system.js";
import { twoPhaseSystem } from "./interface/two-phase-system.js";
import { Layout } from "./scheme/layout.js";
import { checkTerms } from "./scheme/refusals.js";
import { volumeScheme } from "./scheme/scheme.js";
import { BoxVolumes } from "./volumes/box.js";
import { flipToDelaunay } from "./volumes/flips.js";
import type { Volumes } from "./volumes/volumes.js";
import { VoronoiVolumes } from "./volumes/voronoi.js";

function volumesOf({ domain, services }: DiscretisationContext): Volumes {
  if (domain.box) return new BoxVolumes(domain.box);
  if (!domain.mesh || domain.dimension === 0 || domain.dimension !== domain.spaceDimension) {
    const other = domain.dimension === 0 ? "well-mixed" : "fem";
    throw new InputError(
      `"fvm" needs a box, or a mesh that is no curve or surface in space: Voronoi cells on those are not built. Choose "${other}".`,
    );
  }
  if (domain.dimension !== 2) return new VoronoiVolumes(domain.mesh());
  const { mesh, flips } = flipToDelaunay(domain.mesh());
  if (flips > 0) services.logger.info(`The mesh was made Delaunay by flipping ${flips} of its edges.`);
  return new VoronoiVolumes(mesh);
}

function systemOf(context: DiscretisationContext): System {
  const { species } = context.model;
  const law = context.bindings.transport;
  if (law?.kind === "interface") return twoPhaseSystem(context, law);
  const layout = new Layout(volumesOf(context), species);
  checkTerms(context, layout);
  if (law?.kind === "flux") return fluxSystem(context, layout, law);
  const blocks = species.map(({ name }) => layout.numbering(name).block);
  return assembleSystem(context, volumeScheme(layout, blocks, law));
}

export function discretise(context: DiscretisationContext): Promise<System> {
  return withCompartments(context, discretiseFields);
}

function discretiseFields(context: DiscretisationContext): System {
  const { model, domain, services } = context;
  const system = systemOf(context);
  if (!model.transport) return system;
  const linearSolver = domain.dimension === 1 ? blockTridiagonalSolver(services.linearSolver) : undefined;
  return {
    ...system,
    description: `${system.description}, ${model.transport.type} fluxes`,
    capabilities: { ...system.capabilities, linearSolver },
  };
}
