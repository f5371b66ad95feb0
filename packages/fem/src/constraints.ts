import { JacobianSum, type Fields, type Model, type Services, type System } from "@morphogen/core";
import { Newton, type Factorisation, type NonlinearProblem, type SparseMatrix } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";

/** Turns the first rows of a matrix into those of the identity. */
function holdRows({ pattern, entries }: SparseMatrix, rows: number): void {
  const [rowStart, column, values] = [pattern.rowStart.values, pattern.column.values, entries.values];
  for (let row = 0; row < rows; row++)
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) values[k] = Number(column[k] === row);
}

/**
 * Solves for the algebraic blocks, which come last and have all their rows in the diffusion term. The species
 * stay as they are. Without a `norm` for Newton's method, the rows must be linear in those blocks.
 */
export function solveConstraints(
  system: System,
  { linearSolver }: Services,
  { t, u, norm = () => 0 }: { t: number; u: Vector; norm?: NonlinearProblem["norm"] },
): void {
  const held = system.blocks.find(({ algebraic }) => algebraic)?.start ?? system.size;
  const term = system.terms.find(({ tag }) => tag === "diffusion");
  // Whoever asked for the state has a better message for data that are not finite.
  if (!term || held === system.size || !u.values.every(Number.isFinite)) return;
  system.arena.withScratch((arena) => {
    const sum = new JacobianSum(arena, [system.storage, term]);
    let factors: Factorisation | undefined;
    const problem: NonlinearProblem = {
      residual(state, out) {
        out.values.fill(0);
        term.accumulate(t, state, 1, out);
        out.values.fill(0, 0, held);
      },
      linearise(state) {
        const matrix = sum.assemble(t, state, [0, 1], true);
        holdRows(matrix, held);
        factors ??= linearSolver.analyse(arena, matrix.pattern, {
          blockSizes: system.blocks.map(({ size }) => size),
        });
        factors.factorise(matrix);
        return factors;
      },
      norm,
    };
    new Newton(arena, system.size).solve(problem, u);
  });
}

/** The same system, with every state that it makes from formulas passed through `complete`. */
export function completing(system: System, model: Model, complete: (t: number, u: Vector) => void): System {
  const represent: Fields["represent"] = (formulas, t, out) => {
    system.fields.represent(formulas, t, out);
    complete(t, out);
  };
  const initial = Object.fromEntries(model.species.map((species) => [species.name, species.initial]));
  return {
    ...system,
    fields: { ...system.fields, represent },
    initial: (t, out) => represent(initial, t, out),
  };
}
