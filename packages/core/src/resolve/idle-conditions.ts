// Boundary conditions that could not act, and that a discretisation would therefore pass over in silence.
import { isZero } from "@morphogen/expr";
import { boundaryFacets, WHOLE_DOMAIN, type Domain } from "@morphogen/mesh";
import type { Logger, Species } from "../contracts/index.js";
import { InputError } from "../errors.js";
import { conditionsOf } from "../features.js";

function hasBoundary({ region }: Species, { box, mesh: meshOf, regions, dimension }: Domain): boolean {
  if (box && regions.get(region) === dimension)
    return region !== WHOLE_DOMAIN || box.axes.some(({ periodic }) => !periodic);
  const mesh = meshOf?.();
  if (mesh && region === WHOLE_DOMAIN) return mesh.boundary.length > 0;
  const home = mesh?.regions.get(region);
  return !mesh || !home || boundaryFacets(home, mesh.periodicLinks).length > 0;
}

/** @param moved The species that a transport law moves. */
export function reviewConditions(
  species: Species,
  domain: Domain,
  moved: readonly string[],
  logger: Logger,
): void {
  const { name, region, boundary, diffusion, velocity } = species;
  const { elsewhere } = boundary;
  if ((elsewhere.kind === "value" || !isZero(elsewhere.formula)) && !hasBoundary(species, domain)) {
    const home = region === WHOLE_DOMAIN ? "the domain" : `its region "${region}"`;
    throw new InputError(
      `${name} has no boundary for this condition, since ${home} has no edge. A source goes in the reaction.`,
      { path: ["species", name, "boundary"] },
    );
  }
  const hasValue = conditionsOf(species).some(({ kind }) => kind === "value");
  if (!diffusion && !velocity && !moved.includes(name) && hasValue)
    logger.warn(
      `${name} neither diffuses nor flows, so its boundary value stays at the wall. Remove it, or give a diffusivity.`,
    );
}
