import {
  InputError,
  type BoundaryCondition,
  type Exchange,
  type KeyPath,
  type Model,
  type Species,
} from "@morphogen/core";
import { add, isZero, neg, type Expr } from "@morphogen/expr";
import {
  findOwners,
  simplexCount,
  vertexCount,
  type Domain,
  type MeshRegion,
  type SimplexMesh,
} from "@morphogen/mesh";

/** The conditions that hold anywhere on some facets. */
function conditionsOn(mesh: SimplexMesh, facets: MeshRegion, { boundary }: Species): BoundaryCondition[] {
  const held = new Array<BoundaryCondition>(simplexCount(facets)).fill(boundary.elsewhere);
  for (const { region, condition } of boundary.regions) {
    const covering = mesh.regions.get(region);
    if (covering?.dimension !== facets.dimension) continue;
    findOwners(covering, facets, vertexCount(mesh)).forEach((owner, facet) => {
      if (owner >= 0) held[facet] = condition;
    });
  }
  return [...new Set(held)];
}

/** The model with an exchange on a part of the boundary written into the conditions of its two species. */
export function withWallExchange(model: Model, domain: Domain, exchange: Exchange, path: KeyPath): Model {
  const { from, to, rate, region = "" } = exchange;
  const refuse = (where: string): InputError =>
    new InputError(`With this discretisation, an exchange ${where} is not built. Use "fem".`, { path });
  const mesh = domain.mesh?.();
  const facets = mesh?.regions.get(region);
  if (
    !mesh ||
    facets?.dimension !== mesh.dimension - 1 ||
    findOwners({ dimension: facets.dimension, simplices: mesh.boundary }, facets, vertexCount(mesh)).includes(
      -1,
    )
  )
    throw refuse("on a region that is no part of the boundary");

  const gaining = (species: Species, gain: Expr): Species => {
    const [first, ...others] = conditionsOn(mesh, facets, species);
    const isAlike = ({ kind, formula }: BoundaryCondition): boolean =>
      kind === first.kind && isZero(formula) && isZero(first.formula);
    if (first.kind === "value" || !others.every(isAlike))
      throw refuse(`where ${species.name} has a fixed value or several conditions`);
    const condition = { kind: first.kind, formula: add(first.formula, gain) };
    const regions = [...species.boundary.regions, { region, condition }];
    return { ...species, boundary: { ...species.boundary, regions } };
  };
  const species = model.species.map((one) =>
    one.name === from ? gaining(one, neg(rate)) : one.name === to ? gaining(one, rate) : one,
  );
  return { ...model, species };
}
