import { KernelModule, type Arena } from "@morphogen/wasm";
import type { Kernels } from "../kernel-function.js";
import { encoded } from "../kernels/relaxation.generated.js";
import type { LinearOperator } from "../krylov/operator.js";
import { SparseMatrix } from "../sparse/matrix.js";
import { diagonalPlaces, viewOf } from "../sparse/plain.js";

export const relaxationKernels =
  KernelModule.fromBase64<
    Kernels<"sweepForward" | "sweepBackward" | "factoriseIncomplete" | "solveIncomplete">
  >(encoded);

/** The first arguments of those kernels. Every row must have a diagonal entry. */
export function matrixArguments(arena: Arena, matrix: SparseMatrix): number[] {
  const { rows, rowStart, column } = matrix.pattern;
  const diagonal = arena.indicesOf(diagonalPlaces(viewOf(matrix)));
  return [rows, rowStart.offset, column.offset, diagonal.offset, matrix.entries.offset];
}

/** LU without fill (Meijerink and van der Vorst, 1977). It follows a flow well, where multigrid does not. */
export function incompleteLu(arena: Arena, { pattern, entries }: SparseMatrix): LinearOperator {
  const kernels = arena.kernels(relaxationKernels);
  const factors = matrixArguments(arena, new SparseMatrix(pattern, arena.vectorOf(entries)));
  arena.withScratch((scratch) =>
    kernels.factoriseIncomplete(...factors, scratch.indices(pattern.rows).offset),
  );
  return (b, x) => void kernels.solveIncomplete(...factors, b.offset, x.offset);
}
