import type { AssembledSystem } from "@morphogen/assembly";
import { dependenciesOf, type DiscretisationContext, type Species } from "@morphogen/core";
import { add, mul } from "@morphogen/expr";
import { dot, lengthOf } from "../sites/vectors.js";
import type { BrokenSpace } from "./space.js";

/** A share of the speed below which a flow counts as running along a wall. */
const GRAZING = 0.1;

/** Warns of inflow for which upwinding has no value. */
export function warnOfDoubtfulWalls(
  context: DiscretisationContext,
  space: BrokenSpace,
  system: AssembledSystem,
): void {
  const { model, arena, services } = context;

  function entersOpenly(species: Species): boolean {
    const { velocity } = species;
    if (!velocity || dependenciesOf(model, velocity).solution) return false;
    const open = space.wallsOf(species).filter(({ condition }) => condition.kind === "diffusiveInflux");
    return open.some(({ placement }) => {
      const wall = space.onFacets(placement, 0);
      const excess = wall.of(add(dot(velocity, wall.normal), mul(GRAZING, lengthOf(velocity))));
      const state = arena.vector(system.size);
      const values = system.evaluator(context.time?.start ?? 0, state).sample(wall.frame, excess);
      arena.release(state);
      return values.some((value) => value < 0);
    });
  }

  for (const species of space.mobile) {
    if (entersOpenly(species)) {
      services.logger.warn(
        `The flow of ${species.name} enters through a wall with "outflow" or "diffusiveInflux", and brings the value just inside. To say what enters, give a "value" or an "influx" there.`,
      );
    }
  }
}
