import { assembleSystem, once, withCompartments } from "@morphogen/assembly";
import {
  featuresOf,
  InputError,
  type DiscretisationContext,
  type KeyPath,
  type System,
} from "@morphogen/core";
import { SimplexSet, type SimplexMesh } from "@morphogen/mesh";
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

function meshOf({ domain }: DiscretisationContext): SimplexMesh {
  if (domain.mesh && domain.dimension > 0) return domain.mesh();
  throw new InputError('"fvm" needs a domain with cells. Give one, or choose "well-mixed".');
}

function flippedMesh(context: DiscretisationContext): SimplexMesh {
  if (context.domain.dimension !== 2) return meshOf(context);
  const { mesh, flips } = flipToDelaunay(meshOf(context));
  if (flips > 0)
    context.services.logger.info(`The mesh was made Delaunay by flipping ${flips} of its edges.`);
  return mesh;
}

function volumesOf(context: DiscretisationContext): Volumes {
  const { box } = context.domain;
  return box ? new BoxVolumes(box) : new VoronoiVolumes(flippedMesh(context));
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

/** The key of a condition or an exchange on facets inside the domain, where plain volumes have no wall. */
function innerWallKey(context: DiscretisationContext): KeyPath | undefined {
  const { model, domain } = context;
  const rim = once(() => SimplexSet.of(meshOf(context).boundary, domain.dimension));
  const isInner = (name?: string): boolean => {
    if (name === undefined || domain.box || domain.regions.get(name) !== domain.dimension - 1) return false;
    const simplices = meshOf(context).regions.get(name)?.simplices ?? new Int32Array();
    return simplices.some((_, at) => at % domain.dimension === 0 && rim().find(simplices, at) < 0);
  };
  for (const { name, boundary } of model.species) {
    const inner = boundary.regions.find(({ region }) => isInner(region));
    if (inner) return ["species", name, "boundary", inner.region];
  }
  const exchange = model.exchanges.findIndex(({ region }) => isInner(region));
  return exchange < 0 ? undefined : ["exchanges", exchange, "region"];
}

/** The key that asks for cells round the vertices within each region, if one does. */
function dualKey(context: DiscretisationContext): KeyPath | undefined {
  const features = featuresOf(context.model, context.domain);
  const regional = features.get("tissue") ?? features.get("species-regions") ?? innerWallKey(context);
  return regional ?? (context.adaptive ? ["adapt"] : undefined);
}

export async function discretise(context: DiscretisationContext): Promise<System> {
  const { domain, bindings, adaptive } = context;
  const [law, path] = [bindings.transport, dualKey(context)];
  const isCurved = domain.dimension < domain.spaceDimension;
  if ((!law || law.kind === "matrix") && (path || isCurved)) {
    // A flip would change a surface, or the cells that an estimator marks.
    const mesh = isCurved || adaptive ? meshOf(context) : flippedMesh(context);
    return (await import("./dual/system.js")).dualSystem(context, mesh, law);
  }
  if (!path) return withCompartments(context, discretiseFields);
  throw new InputError(
    "A law of two-point fluxes fills a domain of one fixed mesh: regions, inner walls, tissues and adapting are not built for it. Remove this key.",
    { path },
  );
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
