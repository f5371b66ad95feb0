import { InputError, JacobianSum, type Block, type ReducerContext, type Reduction } from "@morphogen/core";
import { copy, matrixFromTriplets, maxNorm, nearestEigenpairs, type SparseMatrix } from "@morphogen/linalg";
import type { Arena } from "@morphogen/wasm";
import { Columns } from "../dense/columns.js";
import { galerkinSystem, refuseIrreducible, type Recipe } from "../reduced/galerkin.js";
import { recipeToSnapshot } from "../reduced/storage-format.js";

/** More modes than were asked for are found, so that the error can be estimated. */
const SPARE = 1.5;
const DEPENDENT = 1e-6;
/** 0 is an eigenvalue behind closed walls, so the shift lies this share of the largest one to its right. */
const SHIFT = 1e-6;

function diagonalBlock(
  arena: Arena,
  { pattern, entries }: SparseMatrix,
  { start, size }: Block,
): { matrix: SparseMatrix; symmetric: boolean } {
  const [rowStart, columns, values] = [pattern.rowStart.values, pattern.column.values, entries.values];
  const triplets = { row: [] as number[], column: [] as number[], value: [] as number[] };
  let [skew, total] = [0, 0];
  for (let row = 0; row < size; row++) {
    for (let k = rowStart[start + row]; k < rowStart[start + row + 1]; k++) {
      const column = columns[k] - start;
      if (column < 0 || column >= size) continue;
      triplets.row.push(row);
      triplets.column.push(column);
      triplets.value.push(values[k]);
      // xᵀ·A·y − yᵀ·A·x for two unrelated vectors is zero only if A is symmetric.
      skew += values[k] * (Math.sin(row) * Math.cos(3 * column) - Math.sin(column) * Math.cos(3 * row));
      total += Math.abs(values[k]);
    }
  }
  return {
    matrix: matrixFromTriplets(arena, size, size, triplets),
    symmetric: Math.abs(skew) <= 1e-14 * total,
  };
}

/** An orthonormal basis of the slowest modes of a block's diffusion, if it has any. */
function slowModes(
  { arena, services }: ReducerContext,
  diffusion: SparseMatrix,
  storage: SparseMatrix,
  block: Block,
  count: number,
): Columns | undefined {
  const [stiffness, mass] = [diffusion, storage].map((matrix) => diagonalBlock(arena, matrix, block));
  const shift = (SHIFT * maxNorm(stiffness.matrix.entries)) / maxNorm(mass.matrix.entries);
  if (shift === 0) return undefined;
  const options = {
    mass: mass.matrix,
    shift,
    count,
    symmetric: stiffness.symmetric && mass.symmetric,
    solver: services.linearSolver,
  };
  const vectors = nearestEigenpairs(arena, stiffness.matrix, options).flatMap(({ vector }) => [
    vector.real,
    vector.imaginary,
  ]);

  const basis = Columns.zeros(arena, block.size, count);
  const [candidate, unused, work] = [block.size, count, count].map((size) => arena.vector(size));
  const largest = Math.max(
    ...vectors.map((vector) => Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0))),
  );
  let rank = 0;
  for (const vector of vectors) {
    candidate.values.set(vector);
    if (rank < count && basis.leading(rank).orthonormalise(candidate, unused, work) > DEPENDENT * largest)
      copy(candidate, basis.column(rank++));
  }
  return basis.leading(rank);
}

/** Galerkin's method on the eigenvectors of the diffusion, which needs no training. */
export function laplacianReduction(context: ReducerContext, rank: number): Reduction {
  const { system, arena, services, start } = context;
  refuseIrreducible(system);
  const term = system.terms.find(({ tag }) => tag === "diffusion");
  if (!term || system.blocks.some(({ algebraic }) => algebraic)) {
    throw new InputError(
      '"laplacian" needs diffusion, in a scheme without constraints. Use the reducer "pod".',
    );
  }
  const u = arena.vector(system.size);
  system.initial(start, u);
  const [diffusion, storage] = [term, system.storage].map((operator) =>
    new JacobianSum(arena, [operator]).assemble(start, u, [1]),
  );
  const own = system.blocks.map((block) =>
    slowModes(context, diffusion, storage, block, Math.min(block.size, Math.ceil(SPARE * rank))),
  );
  const all = system.blocks.map(({ name, size }, block) => {
    const basis = own[block] ?? own.find((other) => other?.rows === size);
    if (!basis)
      throw new InputError(
        `${name} does not diffuse, and shares its unknowns with no species that does. Use the reducer "pod".`,
      );
    return basis;
  });

  const recipeAt = (scale: number): Recipe => ({
    name: "laplacian",
    bases: all.map((basis) => basis.leading(Math.ceil(scale * rank))),
    interpolations: new Map(),
  });
  return {
    singularValues: {},
    system: (scale) => galerkinSystem(system, recipeAt(scale), services),
    save: () => recipeToSnapshot(recipeAt(1)),
  };
}
