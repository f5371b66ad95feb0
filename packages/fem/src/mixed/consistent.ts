import type { AssembledSystem } from "@morphogen/assembly";
import { blockNorms, JacobianSum, SolveError, type Block, type Services } from "@morphogen/core";
import { Newton, NumericalError, type NonlinearProblem, type SparseMatrix } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { latticeRule } from "../reference/lattice.js";
import { wallBlock, type MixedLayout } from "./layout.js";

const TOLERANCE = 1e-9;

export function blockIndex({ blocks }: { readonly blocks: readonly Block[] }, name: string): number {
  return blocks.findIndex((block) => block.name === name);
}

/** A first guess for the values on the walls: those just inside. */
function guessWalls(layout: MixedLayout, system: AssembledSystem, t: number, u: Vector): void {
  const { space, order } = layout;
  for (const species of layout.diffusing) {
    for (const place of space.facetsOf(species).walls) {
      const { start } = system.blocks[blockIndex(system, wallBlock(species))];
      const wall = space.onFacets(place.placement, latticeRule(space.mesh.dimension - 1, order));
      const values = system.evaluator(t, u).sample(wall.frame, wall.fieldOf(species).value);
      layout.entriesOf(place).forEach((entry, k) => (u.values[start + entry] = values[k]));
    }
  }
}

/** Turns the first rows of a matrix into those of the identity. */
function holdRows({ pattern, entries }: SparseMatrix, rows: number): void {
  const [rowStart, column, values] = [pattern.rowStart.values, pattern.column.values, entries.values];
  for (let row = 0; row < rows; row++)
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) values[k] = Number(column[k] === row);
}

/** The algebraic rows, all of which are in the diffusion term, with the species held as they are. */
function constraints(
  layout: MixedLayout,
  system: AssembledSystem,
  services: Services,
  arena: Arena,
  t: number,
): NonlinearProblem {
  const terms = system.terms.filter(({ tag }) => tag === "diffusion");
  const sum = new JacobianSum(arena, [system.storage, ...terms]);
  const held = layout.space.masses.length * layout.space.model.species.length;
  const hints = { blockSizes: system.blocks.map(({ size }) => size) };
  let factors: ReturnType<Services["linearSolver"]["analyse"]> | undefined;
  return {
    residual(u, out) {
      out.values.fill(0);
      for (const term of terms) term.accumulate(t, u, 1, out);
      out.values.fill(0, 0, held);
    },
    linearise(u) {
      const matrix = sum.assemble(t, u, [0, 1], true);
      holdRows(matrix, held);
      factors ??= services.linearSolver.analyse(arena, matrix.pattern, hints);
      factors.factorise(matrix);
      return factors;
    },
    // The flux's own equation is linear, so only the values on the walls need to settle.
    norm(change, u) {
      const [changes, sizes] = [blockNorms(system, change), blockNorms(system, u)];
      if (!changes.every(Number.isFinite)) return Infinity;
      const ratios = layout.diffusing.map((species) => {
        const [own, wall] = [species.name, wallBlock(species)].map((name) => blockIndex(system, name));
        return wall < 0 || changes[wall] === 0
          ? 0
          : changes[wall] / (sizes[own] + sizes[wall] || changes[wall]);
      });
      return Math.max(...ratios) / TOLERANCE;
    },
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
  // The caller has a better message for data that are not finite.
  if (layout.diffusing.length === 0 || !blockNorms(system, u).every(Number.isFinite)) return;
  guessWalls(layout, system, t, u);
  try {
    system.arena.withScratch((arena) =>
      new Newton(arena, system.size).solve(constraints(layout, system, services, arena, t), u),
    );
  } catch (error) {
    if (!(error instanceof NumericalError)) throw error;
    throw new SolveError(
      `No flux goes with the initial values (${error.message}). The mixed method divides by the diffusivity; if that is not positive everywhere, use "fem" or "dg".`,
    );
  }
}
