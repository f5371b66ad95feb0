// Walls at which the species of a law of two-point fluxes have prescribed values.
import type { AssembledSystem, BlockLayout } from "@morphogen/assembly";
import { blockOf, dependenciesOf, InputError } from "@morphogen/core";
import type { Block, DiscretisationContext, FluxLaw } from "@morphogen/core";
import type { Expr } from "@morphogen/expr";
import type { Vector } from "@morphogen/wasm";
import { fixedAt, type Layout } from "../scheme/layout.js";
import type { Patch } from "../scheme/patches.js";
import { checkFractions } from "./simplex-checks.js";

/** The patches on which the law's species are prescribed, which must be all of them or none. */
export function prescribedPatches({ patches, species }: Layout, law: FluxLaw<Expr>): Patch[] {
  return patches.filter(({ conditions }) => {
    const free = species.filter(
      ({ name }, index) => law.species.includes(name) && conditions[index].kind !== "value",
    );
    if (free.length === 0 || free.length === law.species.length) return free.length === 0;
    throw new InputError(
      `The transport law couples ${law.species.join(", ")}, so a wall that gives one a value must give one to all. Give one to ${free[0].name}.`,
      { path: ["species", free[0].name, "boundary"] },
    );
  });
}

/** The values on the walls of a box follow the unknowns of the law's species, as if they were further cells. */
export function blocksWithWalls(
  { model }: DiscretisationContext,
  layout: Layout,
  law: FluxLaw<Expr>,
  walls: readonly Patch[],
): BlockLayout[] {
  return layout.species.map(({ name }, index) => {
    const { block } = layout.numbering(name);
    if (walls.length === 0 || !law.species.includes(name)) return block;
    const fixed = walls.map(({ position, conditions }) => fixedAt(position, conditions[index].formula));
    if (
      !dependenciesOf(
        model,
        fixed.map(({ formula }) => formula),
      ).solution
    )
      return { ...block, fixed };
    throw new InputError(
      "Under this transport law a boundary value cannot depend on the solution. State it as an influx.",
      {
        path: ["species", name, "boundary"],
      },
    );
  });
}

export function checkWallValues(
  context: DiscretisationContext,
  base: AssembledSystem,
  species: readonly Block[],
): void {
  const u = base.arena.vector(base.size);
  const evaluator = base.evaluator(context.time?.start ?? 0, u);
  checkFractions(
    species,
    species.map(({ name, size }) => evaluator.block(name).subarray(size)),
    "boundary",
  );
  base.arena.release(u);
}

export interface WallData {
  /** The entries of each species, the prescribed ones included. */
  readonly valuesAt: (t: number, u: Vector) => Float64Array[];
  readonly timeDependent: boolean;
}

export function wallData(
  { model, bindings }: DiscretisationContext,
  base: AssembledSystem,
  species: readonly Block[],
  prescribed: readonly Patch[],
): WallData {
  const { time, place } = dependenciesOf(
    model,
    prescribed.flatMap(({ conditions }) => conditions.map(({ formula }) => formula)),
  );
  return {
    valuesAt(t, u) {
      if (prescribed.length === 0) return species.map((block) => blockOf(u, block).values);
      const evaluator = base.evaluator(t, u);
      return species.map(({ name }) => evaluator.block(name));
    },
    timeDependent: time || (place && Object.values(bindings.inputs).some((input) => input.timeDependent)),
  };
}
