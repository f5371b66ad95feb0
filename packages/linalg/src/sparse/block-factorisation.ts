import type { Task, Vector } from "@morphogen/wasm";
import { NumericalError } from "../errors.js";
import type { Factorisation } from "../solver.js";
import type { IndependentBlock } from "./independent-blocks.js";
import { SparseMatrix } from "./matrix.js";

/** A solve that one thread can do alone, and the nanoseconds that it takes. */
export interface WholeSolve {
  readonly task: Task;
  readonly work: number;
}

export interface BlockSolver extends Factorisation {
  /** Absent if the solve is more than kernel calls. */
  wholeSolve?(transposed: boolean, b: Vector, x: Vector): WholeSolve | undefined;
}

/** Solves each independent block with its own method. */
export class BlockFactorisation implements Factorisation {
  constructor(
    private readonly blocks: readonly IndependentBlock[],
    private readonly solvers: readonly BlockSolver[],
  ) {}

  get method(): string {
    return [...new Set(this.solvers.map((solver) => solver.method))].join(" and ");
  }

  factorise({ entries }: SparseMatrix): void {
    this.blocks.forEach(({ firstRow, firstEntry, pattern }, index) => {
      try {
        this.solvers[index].factorise(
          new SparseMatrix(pattern, entries.part(firstEntry, pattern.column.length)),
        );
      } catch (error) {
        if (!(error instanceof NumericalError) || error.row === undefined) throw error;
        throw new NumericalError(error.failure, error.message, firstRow + error.row);
      }
    });
  }

  solve(b: Vector, x: Vector): void {
    if (this.solveSideBySide(false, b, x)) return;
    this.solvers.forEach((solver, index) => solver.solve(this.part(b, index), this.part(x, index)));
  }

  solveTransposed(b: Vector, x: Vector): void {
    if (this.solveSideBySide(true, b, x)) return;
    this.solvers.forEach((solver, index) => solver.solveTransposed(this.part(b, index), this.part(x, index)));
  }

  /** Where equal blocks divide evenly among the threads, each thread takes whole ones, and none waits for a trunk. */
  private solveSideBySide(transposed: boolean, b: Vector, x: Vector): boolean {
    const { blocks, solvers } = this;
    const { threads } = x.arena;
    const areEqual = blocks.every(({ pattern }) => pattern === blocks[0].pattern);
    if (threads.count === 1 || blocks.length % threads.count !== 0 || !areEqual) return false;
    const solves = solvers.map((solver, index) =>
      solver.wholeSolve?.(transposed, this.part(b, index), this.part(x, index)),
    );
    if (!solves.every((solve) => solve !== undefined)) return false;
    threads.run(
      solves.map(({ task }) => task),
      solves.reduce((sum, { work }) => sum + work, 0),
    );
    return true;
  }

  private part(vector: Vector, index: number): Vector {
    return vector.part(this.blocks[index].firstRow, this.blocks[index].pattern.rows);
  }
}
