import type { Arena, Vector } from "@morphogen/wasm";
import { automaticSolver } from "../automatic-solver.js";
import { NumericalError } from "../errors.js";
import type { LinearOperator } from "../krylov/operator.js";
import type { LinearSolver, SolverHints } from "../solver.js";
import type { SparseMatrix } from "../sparse/matrix.js";
import { matrixFromTriplets } from "../sparse/triplets.js";
import { axpy, copy, fill, multiplyEntries } from "../vector.js";
import { blockUnits } from "./block-units.js";
import { complex, magnitude, over, plus } from "./complex.js";
import type { Eigenpair } from "./general.js";
import { Subspace } from "./subspace.js";

export interface ShiftInvertOptions {
  /** M in A·x = λ·M·x. It may be singular unless `symmetric`. @defaultValue the identity */
  readonly mass?: SparseMatrix;
  /** The eigenvalues nearest to this are found. It must not be one itself. */
  readonly shift: number;
  readonly count: number;
  /** A is symmetric and M positive definite. The vectors are then real and M-orthonormal. @defaultValue false */
  readonly symmetric?: boolean;
  /**
   * Nearness is |λ − shift|/|λ + shift|, so that for a positive shift all of the right half-plane comes first.
   * @defaultValue false
   */
  readonly cayley?: boolean;
  /** Of the residual, relative to 1/(λ − shift). @defaultValue 1e-9 */
  readonly tolerance?: number;
  /** @defaultValue automaticSolver */
  readonly solver?: LinearSolver;
  readonly hints?: SolverHints;
}

const BLOCKS_PER_RESTART = 4;
const MOST_RESTARTS = 200;

/**
 * Eigenpairs of a sparse matrix, the nearest to a shift first, by a restarted block Arnoldi method on
 * (A − shift·M)⁻¹·M. The block is wider than `count`, so a repeated eigenvalue is found as often as it occurs.
 */
export function nearestEigenpairs(
  arena: Arena,
  matrix: SparseMatrix,
  options: ShiftInvertOptions,
): Eigenpair[] {
  const {
    mass,
    shift,
    count,
    symmetric = false,
    cayley = false,
    tolerance = 1e-9,
    solver = automaticSolver,
  } = options;
  const size = matrix.pattern.rows;
  if (!(count >= 1 && count <= size))
    throw new RangeError(`A matrix of size ${size} has no ${count} eigenvalues`);
  return arena.withScratch((scratch) => {
    const shifted = shiftedMatrix(scratch, matrix, shift, mass);
    const inverse = solver.analyse(scratch, shifted.pattern, options.hints);
    inverse.factorise(shifted);
    const weigh: LinearOperator = mass ? (x, out) => product(mass, x, out) : copy;
    const invert: LinearOperator = (x, out) => {
      weigh(x, out);
      inverse.solve(out, out);
    };
    const blockSizes = (!symmetric && options.hints?.blockSizes) || [size];
    const units = scratch.vectorOf(blockUnits(scratch, invert, blockSizes));
    const [inverseUnits, work] = [
      scratch.vectorOf(units.values.map((unit) => 1 / unit)),
      scratch.vector(size),
    ];
    const offset = cayley ? 1 / (2 * shift) : 0;
    const operator: LinearOperator = (x, out) => {
      multiplyEntries(units, x, work);
      invert(work, out);
      multiplyEntries(inverseUnits, out, out);
      if (offset !== 0) axpy(offset, x, out);
    };

    const block = Math.min(size, count + 4 + (count >> 2));
    const space = new Subspace(
      scratch,
      size,
      Math.min(size, BLOCKS_PER_RESTART * block),
      operator,
      symmetric ? weigh : undefined,
    );
    const lift = (coordinates: Float64Array): Float64Array =>
      Float64Array.from(space.lift(coordinates), (entry, at) => entry * units.values[at]);
    space.startAtRandom(block);
    for (let restart = 0; restart < MOST_RESTARTS; restart++) {
      space.expand();
      const pairs = space.ritzPairs();
      const wanted = pairs.slice(0, count);
      if (
        wanted.length === count &&
        wanted.every((pair) => space.residual(pair) <= tolerance * magnitude(pair.value))
      ) {
        return wanted.map(({ value, vector }) => ({
          value: plus(complex(shift), over(complex(1), plus(value, complex(-offset)))),
          vector: { real: lift(vector.real), imaginary: lift(vector.imaginary) },
        }));
      }
      space.restartFrom(pairs, block);
    }
    throw new NumericalError(
      "not-converged",
      `The ${count} eigenvalues nearest to ${shift} were not found. Try a shift closer to them`,
    );
  });
}

function product(matrix: SparseMatrix, x: Vector, out: Vector): void {
  fill(0, out);
  matrix.multiplyAdd(1, x, out);
}

function shiftedMatrix(arena: Arena, matrix: SparseMatrix, shift: number, mass?: SparseMatrix): SparseMatrix {
  const size = matrix.pattern.rows;
  const triplets = { row: [] as number[], column: [] as number[], value: [] as number[] };
  const add = (row: number, column: number, value: number): void => {
    triplets.row.push(row);
    triplets.column.push(column);
    triplets.value.push(value);
  };
  const addMatrix = (factor: number, { pattern, entries }: SparseMatrix): void => {
    const [rowStart, column, values] = [pattern.rowStart.values, pattern.column.values, entries.values];
    for (let row = 0; row < size; row++) {
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) add(row, column[k], factor * values[k]);
    }
  };
  addMatrix(1, matrix);
  if (mass) addMatrix(-shift, mass);
  else for (let row = 0; row < size; row++) add(row, row, -shift);
  return matrixFromTriplets(arena, size, size, triplets);
}
