import {
  blockNorms,
  evaluateTerms,
  JacobianSum,
  roundingLevels,
  type Poles,
  type Services,
  type System,
} from "@morphogen/core";
import { copy, fill, type Factorisation, type SparseMatrix } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";

const TINY = 1e-290;

export function diagonalOf({ pattern, entries }: SparseMatrix): Float64Array {
  const [rowStart, column, values] = [pattern.rowStart.values, pattern.column.values, entries.values];
  const diagonal = new Float64Array(pattern.rows);
  for (let row = 0; row < pattern.rows; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) if (column[k] === row) diagonal[row] = values[k];
  }
  return diagonal;
}

/** The diagonal once each algebraic unknown, such as a flux, is eliminated by its own diagonal entry. */
function reducedDiagonal(matrix: SparseMatrix, mass: Float64Array): Float64Array {
  const { pattern, entries } = matrix;
  const [rowStart, column, values] = [pattern.rowStart.values, pattern.column.values, entries.values];
  const diagonal = diagonalOf(matrix);
  for (let row = 0; row < pattern.rows; row++) {
    if (mass[row] !== 0 || diagonal[row] === 0) continue;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const other = column[k];
      if (mass[other] === 0) continue;
      const back = column.subarray(rowStart[other], rowStart[other + 1]).indexOf(row);
      if (back >= 0) diagonal[other] -= (values[k] * values[rowStart[other] + back]) / diagonal[row];
    }
  }
  return diagonal;
}

/** The steady equations F(u) = 0 of a system, and solves with M/τ − ∂F/∂u for a pseudo-time step τ. */
export class SteadyEquations {
  private readonly sum: JacobianSum;
  private readonly startSizes: readonly number[];
  private readonly scratch: Vector;
  private factors?: Factorisation;
  private tau = Infinity;
  /** For each species, a change that is only the rounding of the others, at the last factorisation. */
  rounding: readonly number[] = [];
  /** With these, the equations have no value at a pole or beyond, so that every method shortens a step that goes there. */
  barriers?: Poles;

  constructor(
    readonly system: System,
    readonly arena: Arena,
    private readonly services: Services,
    private readonly t: number,
    readonly start: Vector,
  ) {
    this.sum = new JacobianSum(arena, [system.storage, ...system.terms]);
    this.startSizes = blockNorms(system, start);
    this.scratch = arena.vector(system.size);
  }

  residual(u: Vector, out: Vector): void {
    if (this.barriers?.reached(this.t, u)) fill(NaN, out);
    else evaluateTerms(this.system, this.t, u, out);
  }

  /** An infinite τ gives Newton's method. */
  factorise(u: Vector, tau: number): Factorisation {
    const { system, arena, services } = this;
    const matrix = this.sum.assemble(this.t, u, [1 / tau, ...system.terms.map(() => -1)], true);
    this.factors ??= (system.capabilities.linearSolver ?? services.linearSolver).analyse(
      arena,
      matrix.pattern,
      {
        blockSizes: system.blocks.map(({ size }) => size),
      },
    );
    this.tau = tau;
    const { factors } = this;
    factors.factorise(matrix);
    this.rounding = roundingLevels(system, system.terms, this.t, u, (change) =>
      factors.solve(change, change),
    );
    return factors;
  }

  /** out += factor·M·x. */
  addStored(factor: number, x: Vector, out: Vector): void {
    this.system.storage.jacobian?.(this.t, this.start).multiplyAdd(factor, x, out);
  }

  /** One linearised implicit step of the disturbance x. With an infinite τ it is −(∂F/∂u)⁻¹·M·x instead. */
  propagate(x: Vector, out: Vector): void {
    const { scratch } = this;
    scratch.values.fill(0);
    this.addStored(this.tau === Infinity ? 1 : 1 / this.tau, x, scratch);
    this.factors?.solve(scratch, scratch);
    copy(scratch, out);
  }

  /** The fastest rate at which an unknown relaxes by itself, or failing that changes at all. */
  fastestRate(u: Vector): number {
    const { system, t, scratch } = this;
    const mass = diagonalOf(this.sum.assemble(t, u, [1, ...system.terms.map(() => 0)]));
    const slopes = reducedDiagonal(this.sum.assemble(t, u, [0, ...system.terms.map(() => 1)], true), mass);
    const perMass = (values: Float64Array): number =>
      values.reduce(
        (largest, value, row) => (mass[row] === 0 ? largest : Math.max(largest, Math.abs(value / mass[row]))),
        0,
      );
    this.residual(u, scratch);
    return perMass(slopes) || perMass(scratch.values) / (Math.max(...blockNorms(system, u)) || 1) || 1;
  }

  /** The size of each species: its largest at the start, now, or in the change. */
  sizes(...vectors: Vector[]): number[] {
    const norms = vectors.map((vector) => blockNorms(this.system, vector));
    return this.startSizes.map((size, block) => Math.max(TINY, size, ...norms.map((norm) => norm[block])));
  }

  /** The largest change to a species relative to its size, and which species that is. */
  measure(change: Vector, sizes: readonly number[]): { size: number; species: string } {
    const { blocks } = this.system;
    const ratios = blockNorms(this.system, change).map((norm, block) =>
      blocks[block].algebraic || norm <= this.rounding[block] ? 0 * norm : norm / sizes[block],
    );
    const size = Math.max(...ratios);
    return { size, species: blocks[ratios.findIndex((ratio) => Object.is(ratio, size))].name };
  }
}
