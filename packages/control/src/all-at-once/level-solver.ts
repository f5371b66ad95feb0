import { copy, type Inverse, type LinearSolver, type SparseMatrix } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { Entries } from "./entries.js";

/** Blocks that differ by less than this share of their largest entry share their factors. */
const ALIKE = 1e-9;

function areAlike(a: SparseMatrix, b: SparseMatrix): boolean {
  const [x, y, columns] = [a.entries.values, b.entries.values, b.pattern.column.values];
  const limit = ALIKE * x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return (
    x.length === y.length &&
    a.pattern.column.values.every((column, k) => column === columns[k] && Math.abs(x[k] - y[k]) <= limit)
  );
}

/** Solves by one sweep through the time levels. Entries that would look ahead in time are left out. */
export function levelSolver(
  arena: Arena,
  solver: LinearSolver,
  entries: Entries,
  blockSizes: readonly number[],
  levels: number,
): Inverse {
  const size = blockSizes.reduce((sum, own) => sum + own, 0);
  const parts = Array.from({ length: levels }, () => ({ own: new Entries(), earlier: new Entries() }));
  entries.forEach((row, column, value) => {
    const level = Math.floor(row / size);
    const first = level * size;
    if (column < first) parts[level].earlier.add(row - first, column, value);
    else if (column < first + size) parts[level].own.add(row - first, column - first, value);
  });
  let kept: { readonly matrix: SparseMatrix; readonly factors: Inverse } | undefined;
  const steps = parts.map(({ own, earlier }) => {
    const matrix = own.matrix(arena, size);
    if (!kept || !areAlike(kept.matrix, matrix)) {
      const factors = solver.analyse(arena, matrix.pattern, { blockSizes });
      factors.factorise(matrix);
      kept = { matrix, factors };
    }
    return { factors: kept.factors, earlier: earlier.matrix(arena, size, levels * size) };
  });
  const partOf = (x: Vector, level: number): Vector => x.part(level * size, size);
  return {
    solve(b, x) {
      copy(b, x);
      steps.forEach(({ factors, earlier }, level) => {
        earlier.multiplyAdd(-1, x, partOf(x, level));
        factors.solve(partOf(x, level), partOf(x, level));
      });
    },
    solveTransposed(b, x) {
      copy(b, x);
      for (let level = levels - 1; level >= 0; level--) {
        steps[level].factors.solveTransposed(partOf(x, level), partOf(x, level));
        steps[level].earlier.multiplyTransposedAdd(-1, partOf(x, level), x);
      }
    },
  };
}
