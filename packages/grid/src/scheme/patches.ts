import { InputError, type BoundaryCondition, type Species } from "@morphogen/core";
import { isZero } from "@morphogen/expr";
import type { BoxRegion, BoxSide, Point } from "@morphogen/mesh";
import { partition, sidesOf, touches, type Selection } from "../lattice/regions.js";
import type { Problem } from "./problem.js";

/** A part of one side on which each species has one condition. */
export interface Patch {
  readonly side: BoxSide;
  /** Absent for the whole side. */
  readonly selection?: Selection;
  /** In the order of the species. */
  readonly conditions: readonly BoundaryCondition[];
}

export function isHomogeneousFlux({ kind, formula }: BoundaryCondition): boolean {
  return kind !== "value" && isZero(formula);
}

/** Divides the boundary, or the part of it in `within`. */
export function patchesOf(problem: Problem, within?: BoxRegion): Patch[] {
  const { lattice, model } = problem;
  return sidesOf(lattice)
    .filter((side) => !within || touches(within, side))
    .flatMap((side) => {
      const choosers = model.species.map((species) => chooser(problem, species, side));
      const conditionsOf = (key: string): BoundaryCondition[] =>
        key.split(",").map((entry, index) => {
          const { regions, elsewhere } = model.species[index].boundary;
          return regions[Number(entry)]?.condition ?? elsewhere;
        });
      if (!within && model.species.every(({ boundary }) => boundary.regions.length === 0)) {
        return [{ side, conditions: model.species.map(({ boundary }) => boundary.elsewhere) }];
      }
      const groups = partition(lattice, side, (centre) =>
        within?.contains(centre) === false ? undefined : choosers.map((choose) => choose(centre)).join(),
      );
      return [...groups].map(([key, selection]) => ({ side, selection, conditions: conditionsOf(key) }));
    });
}

/** Finds the last of a species' entries that covers a face, or −1. */
function chooser({ box }: Problem, { name, boundary }: Species, side: BoxSide): (centre: Point) => number {
  const regions = boundary.regions.map(({ region }) => {
    const found = box.regions.get(region);
    if (found?.sides) return touches(found, side) ? found : undefined;
    throw new InputError(`"${region}" is no part of the boundary. Define it with "of: boundary".`, {
      path: ["species", name, "boundary", region],
    });
  });
  return (centre) => regions.findLastIndex((region) => region?.contains(centre));
}
