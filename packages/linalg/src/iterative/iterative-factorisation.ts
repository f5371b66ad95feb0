import type { Arena, Vector } from "@morphogen/wasm";
import { NumericalError, singularError } from "../errors.js";
import type { LinearOperator } from "../krylov/operator.js";
import type { Factorisation } from "../solver.js";
import type { SparseMatrix } from "../sparse/matrix.js";
import { diagonalOf, placeOf, storeMatrix, transpose, viewOf, type PlainMatrix } from "../sparse/plain.js";
import { copy, maxNorm } from "../vector.js";
import { multigrid } from "./multigrid.js";
import { byConjugateGradient, byGmres, type IterativeSolve } from "./preconditioned.js";
import { incompleteLu } from "./relaxation.js";

/** Within a species, a row whose skew part is more than this share of its diagonal is ruled by convection. */
const CONVECTIVE = 0.3;
const ROUNDING = 1e-14;

interface Method {
  readonly name: string;
  prepare(arena: Arena): IterativeSolve;
}

/** Preconditioned iterations, from the likeliest method on. If all fail, the direct solver has the last word. */
export class IterativeFactorisation implements Factorisation {
  /** Of the last solve. */
  iterations = 0;
  private readonly species: Int32Array;
  private readonly right: Vector;
  private storage: Arena;
  private matrix?: SparseMatrix;
  private methods: Method[] = [];
  private current?: IterativeSolve;
  private transposed?: IterativeFactorisation;

  /** @param direct Gives the same solver each time; it is asked only when needed. */
  constructor(
    private readonly arena: Arena,
    private readonly blockSizes: readonly number[],
    private readonly direct: () => Factorisation,
  ) {
    this.species = new Int32Array(blockSizes.reduce((sum, size) => sum + size, 0));
    for (let block = 0, start = 0; block < blockSizes.length; start += blockSizes[block++])
      this.species.fill(block, start);
    this.right = arena.vector(this.species.length);
    this.storage = arena.child();
  }

  get method(): string {
    return this.methods[0]?.name ?? "iterative";
  }

  factorise(matrix: SparseMatrix): void {
    this.matrix = matrix;
    const direct: Method = {
      name: "sparse direct",
      prepare: () => {
        this.direct().factorise(matrix);
        return (b, x) => {
          this.direct().solve(b, x);
          return 0;
        };
      },
    };
    this.methods = [...this.iterativeMethods(matrix), direct];
    this.current = undefined;
    this.attempt(() => undefined);
  }

  solve(b: Vector, x: Vector): void {
    copy(b, this.right);
    // As with a direct solver, values that are not finite pass through, for the caller to report.
    if (!Number.isFinite(maxNorm(b))) x.values.fill(NaN);
    else this.attempt((solve) => (this.iterations = solve(this.right, x)));
  }

  solveTransposed(b: Vector, x: Vector): void {
    const { matrix, direct } = this;
    if (!matrix) throw new Error("A matrix must be factorised before it is solved with");
    if (!this.transposed) {
      const mirrored: Factorisation = {
        method: "sparse direct",
        factorise: () => direct().factorise(matrix),
        solve: (from, to) => direct().solveTransposed(from, to),
        solveTransposed: (from, to) => direct().solve(from, to),
      };
      const transposed = new IterativeFactorisation(this.storage, this.blockSizes, () => mirrored);
      transposed.factorise(storeMatrix(this.storage, transpose(viewOf(matrix))));
      this.transposed = transposed;
    }
    this.transposed.solve(b, x);
  }

  private attempt(use: (solve: IterativeSolve) => void): void {
    if (this.methods.length === 0) throw new Error("A matrix must be factorised before it is solved with");
    for (;;) {
      try {
        if (!this.current) {
          this.storage.dispose();
          this.storage = this.arena.child();
          this.transposed = undefined;
          this.current = this.methods[0].prepare(this.storage);
        }
        return use(this.current);
      } catch (error) {
        if (!(error instanceof NumericalError) || this.methods.length === 1) throw error;
        // A singular coarse matrix means that constants solve the fine equations too.
        if (error.failure === "singular") throw singularError(0);
        this.methods.shift();
        this.current = undefined;
      }
    }
  }

  private iterativeMethods(matrix: SparseMatrix): Method[] {
    const { species, blockSizes } = this;
    const view = viewOf(matrix);
    const diagonal = diagonalOf(view);
    if (diagonal.includes(0)) return [];
    const sign = Math.sign(diagonal[0]);
    const skew = skewness(view, diagonal, species);
    const symmetric =
      blockSizes.length === 1 && skew <= ROUNDING && diagonal.every((value) => sign * value > 0);
    const cycle = (arena: Arena): LinearOperator => multigrid(arena, matrix, species);
    const byMultigrid: Method = symmetric
      ? {
          name: "CG with algebraic multigrid",
          prepare: (arena) => byConjugateGradient(arena, matrix, cycle(arena), sign),
        }
      : {
          name: "GMRES with algebraic multigrid",
          prepare: (arena) => byGmres(arena, matrix, cycle(arena), blockSizes),
        };
    const byIncompleteLu: Method = {
      name: "GMRES with incomplete LU",
      prepare: (arena) => byGmres(arena, matrix, incompleteLu(arena, matrix), blockSizes),
    };
    return skew > CONVECTIVE ? [byIncompleteLu, byMultigrid] : [byMultigrid, byIncompleteLu];
  }
}

/** The largest Σ|aᵢⱼ − aⱼᵢ|/2 within a species, relative to the diagonal. */
function skewness(matrix: PlainMatrix, diagonal: Float64Array, species: Int32Array): number {
  const { rows, rowStart, column, entries } = matrix;
  let largest = 0;
  for (let i = 0; i < rows; i++) {
    let sum = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (species[column[k]] !== species[i]) continue;
      const mirror = placeOf(matrix, column[k], i);
      sum += Math.abs(entries[k] - (mirror < 0 ? 0 : entries[mirror]));
    }
    largest = Math.max(largest, sum / Math.abs(2 * diagonal[i]));
  }
  return largest;
}
