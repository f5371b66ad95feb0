import type { AssembledSystem } from "@morphogen/assembly";
import { blockNorms, SolveError, type Services, type System } from "@morphogen/core";
import { NumericalError, type NonlinearProblem } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { solveConstraints } from "../constraints.js";
import { latticeRule } from "../reference/lattice.js";
import type { MixedLayout } from "./layout.js";
import { wallBlock } from "./wall-space.js";

const TOLERANCE = 1e-9;

export function blockIndex({ blocks }: System, name: string): number {
  return blocks.findIndex((block) => block.name === name);
}

/** A first guess for the values on the walls: those just inside. */
function guessWalls(layout: MixedLayout, system: AssembledSystem, t: number, u: Vector): void {
  const { space, order } = layout;
  for (const species of layout.diffusing) {
    for (const place of space.wallsOf(species)) {
      const { start } = system.blocks[blockIndex(system, wallBlock(species))];
      const wall = space.onFacets(place.placement, latticeRule(place.placement.dimension - 1, order));
      const values = system.evaluator(t, u).sample(wall.frame, wall.fieldOf(species).value);
      layout
        .wallsOf(species)
        .entriesOf(place.placement)
        .forEach((entry, k) => (u.values[start + entry] = values[k]));
    }
  }
}

/** The flux's own equation is linear, so only the values on the walls need to settle. */
function wallNorm({ diffusing }: MixedLayout, system: System): NonlinearProblem["norm"] {
  // They never shrink, so that a state which starts at 0 is measured against the first change to it.
  const scales = diffusing.map(() => 0);
  return (change, u) => {
    const [changes, sizes] = [blockNorms(system, change), blockNorms(system, u)];
    if (!changes.every(Number.isFinite)) return Infinity;
    const ratios = diffusing.map((species, k) => {
      const [own, wall] = [species.name, wallBlock(species)].map((name) => blockIndex(system, name));
      if (wall < 0 || changes[wall] === 0) return 0;
      scales[k] = Math.max(scales[k], sizes[own], sizes[wall]) || changes[wall];
      return changes[wall] / scales[k];
    });
    return Math.max(0, ...ratios) / TOLERANCE;
  };
}

/** Gives a state the fluxes and the values on walls that go with its species. */
export function makeConsistent(
  layout: MixedLayout,
  system: AssembledSystem,
  services: Services,
  t: number,
  u: Vector,
): void {
  guessWalls(layout, system, t, u);
  try {
    solveConstraints(system, services, { t, u, norm: wallNorm(layout, system) });
  } catch (error) {
    if (!(error instanceof NumericalError)) throw error;
    throw new SolveError(
      `No flux goes with the initial values (${error.message}). The mixed method divides by the diffusivity; if that is not positive everywhere, use "fem" or "dg".`,
    );
  }
}
