import { JacobianSum, type Services, type ShiftedSolver, type System, type Term } from "@morphogen/core";
import { copy, type Factorisation } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { Columns } from "../dense/columns.js";

/** The shifted matrix of a small system, inverted outright, so that a solve is one product. */
export function smallShiftedSolver(
  system: System,
  terms: readonly Term[],
  arena: Arena,
  { linearSolver }: Services,
): ShiftedSolver {
  const { size, storage, blocks } = system;
  const sum = new JacobianSum(arena, [storage, ...terms]);
  const inverse = Columns.zeros(arena, size, size);
  const [zero, held] = [arena.vector(size), arena.vector(size)];
  let factors: Factorisation | undefined;
  const prepare = (b: Vector, x: Vector): void => {
    copy(b, held);
    x.values.fill(0);
  };

  return {
    method: "a small inverse",
    shift(gamma) {
      const matrix = sum.assemble(0, zero, [1, ...terms.map(() => -gamma)]);
      factors ??= linearSolver.analyse(arena, matrix.pattern, {
        blockSizes: blocks.map((block) => block.size),
      });
      factors.factorise(matrix);
      for (let index = 0; index < size; index++) {
        const column = inverse.column(index);
        column.values.fill(0)[index] = 1;
        factors.solve(column, column);
      }
    },
    solve(b, x) {
      prepare(b, x);
      inverse.addCombination(1, held.offset, x.offset);
    },
    solveTransposed(b, x) {
      prepare(b, x);
      inverse.addProjection(1, held.offset, x.offset);
    },
  };
}
