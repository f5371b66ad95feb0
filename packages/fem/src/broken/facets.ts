import { InputError, type BoundaryCondition, type Species } from "@morphogen/core";
import { isZero } from "@morphogen/expr";
import { counting, type SimplexMesh } from "@morphogen/mesh";
import { wallsOf } from "../space/walls.js";
import type { Placement, Skeleton } from "./skeleton.js";

/** The cells along which one condition holds, each with that facet first. */
export interface BrokenWall {
  readonly condition: BoundaryCondition;
  readonly sides: Int32Array;
  readonly placement: Placement;
}

/** The facets through which a species passes from cell to cell, from each of their two cells. */
export type InnerFacets = readonly [Placement, Placement];

export function brokenWalls(mesh: SimplexMesh, skeleton: Skeleton, species: Species): BrokenWall[] {
  const refuse = (problem: string): InputError =>
    new InputError(`Discontinuous elements ${problem}. Use the discretisation "fem".`, {
      path: ["species", species.name, "boundary"],
    });
  return wallsOf(mesh, species).flatMap(({ condition, region }) => {
    if (region.dimension !== skeleton.whole.dimension - 1)
      throw refuse(`can fix ${species.name} only on facets of its region`);
    const all = skeleton.sidesOn(region);
    // Where a tissue's cells part the region of a continuous species, it has no boundary.
    const sides = condition.kind === "value" ? all : all.filter((side) => skeleton.opposite[side] < 0);
    if (sides.length < all.length && !isZero(condition.formula))
      throw refuse(`give ${species.name}, which is continuous, no influx on the walls: that is not built`);
    return sides.length > 0 ? { condition, sides, placement: skeleton.placeSides(sides) } : [];
  });
}

export function innerFacets(skeleton: Skeleton, held: ReadonlySet<number>): InnerFacets {
  skeleton.refuseBranching();
  const { opposite } = skeleton;
  const near = skeleton.placeSides(
    counting(opposite.length).filter((side) => side < opposite[side] && !held.has(side)),
  );
  return [near, skeleton.placeAcross(near)];
}
