import type { Arena, Vector } from "@morphogen/wasm";
import { NumericalError, singularError } from "../errors.js";
import type { BlockSolver, WholeSolve } from "../sparse/block-factorisation.js";
import type { SparseMatrix, SparsePattern } from "../sparse/matrix.js";
import { axpy, copy, maxNorm, multiplyEntries } from "../vector.js";
import { Factors } from "./factors.js";
import type { EliminationPlan } from "./plan.js";
import { Scaling } from "./scaling.js";

/** A pivot may be this much smaller than the rest of its column. Few are then delayed. */
const LOOSE_THRESHOLD = 0.01;
/** With more growth than this every solve is refined, and its residual checked. */
const HARMLESS_GROWTH = 1e3;
/** With more than this the matrix is factorised again, taking the largest pivots. */
const REPARABLE_GROWTH = 1e8;
const SUSPECT_PIVOT = 1e-4;
const BACKWARD_ERROR = 1e-14;
const MOST_REFINEMENTS = 10;

/** Cholesky's method where it applies, and otherwise LU with threshold pivoting. */
export class DirectFactorisation implements BlockSolver {
  private readonly scaling: Scaling;
  private readonly ones: Vector;
  private readonly right: Vector;
  private readonly solution: Vector;
  private readonly correction: Vector;
  /** The scales of the rows and of the columns in the order of the steps, in which a solve reads them. */
  private readonly scalesByStep: readonly Vector[];
  private cholesky?: Factors;
  private lu?: Factors;
  private current?: Factors;

  constructor(
    private readonly arena: Arena,
    pattern: SparsePattern,
    private readonly plan: EliminationPlan,
    blockSizes?: readonly number[],
  ) {
    this.scaling = new Scaling(arena, pattern, blockSizes);
    [this.ones, this.right, this.solution, this.correction] = Array.from({ length: 4 }, () =>
      arena.vector(pattern.rows),
    );
    this.scalesByStep = [0, 1].map(() => arena.vector(pattern.rows));
    this.ones.values.fill(1);
  }

  get method(): string {
    if (!this.current) return "sparse direct";
    return this.current.symmetric ? "sparse Cholesky" : "sparse LU";
  }

  factorise({ entries }: SparseMatrix): void {
    this.current = undefined;
    const factors = this.tryCholesky(entries) ?? this.pivotingLu(entries);
    if (factors.leastPivot < SUSPECT_PIVOT && this.isSingular(factors))
      throw singularError(factors.weakestUnknown);
    const order = this.plan.order.values;
    [this.scaling.rows, this.scaling.columns].forEach(({ values }, side) => {
      const byStep = this.scalesByStep[side].values;
      for (let step = 0; step < order.length; step++) byStep[step] = values[order[step]];
    });
    this.current = factors;
  }

  solve(b: Vector, x: Vector): void {
    this.apply(false, this.scaling.rows, this.scaling.columns, b, x);
  }

  solveTransposed(b: Vector, x: Vector): void {
    this.apply(true, this.scaling.columns, this.scaling.rows, b, x);
  }

  wholeSolve(transposed: boolean, b: Vector, x: Vector): WholeSolve | undefined {
    const { current, scaling } = this;
    if (!current || current.growth > HARMLESS_GROWTH) return undefined;
    const [before, after] = [
      this.scalesByStep[Number(transposed)],
      transposed ? scaling.rows : scaling.columns,
    ];
    return { task: current.solveCalls(transposed, before, after, b, x), work: current.solveWork };
  }

  private tryCholesky(entries: Vector): Factors | undefined {
    if (!this.scaling.trySymmetric(entries)) return undefined;
    this.cholesky ??= new Factors(this.arena, this.plan, true);
    return this.cholesky.factorise(this.scaling.scaled.entries, 0) ? this.cholesky : undefined;
  }

  private pivotingLu(entries: Vector): Factors {
    this.scaling.balance(entries);
    const lu = (this.lu ??= new Factors(this.arena, this.plan, false));
    const scaled = this.scaling.scaled.entries;
    let complete = lu.factorise(scaled, LOOSE_THRESHOLD);
    if (lu.growth > REPARABLE_GROWTH) complete = lu.factorise(scaled, 1);
    if (!complete) throw singularError(lu.weakestUnknown);
    return lu;
  }

  /**
   * A small pivot may be rounding noise or a true value. It is noise if a trial solution is huge, and a step of
   * refinement shows that it has next to no correct digit.
   */
  private isSingular(factors: Factors): boolean {
    const { ones, right, solution, correction } = this;
    const values = right.values;
    for (let i = 0; i < values.length; i++) values[i] = 0.5 + (((i + 1) * Math.SQRT2) % 1);
    factors.solve(false, ones, ones, right, solution);
    const size = maxNorm(solution);
    if (size < 1e10) return false;
    this.findResidual(false);
    factors.solve(false, ones, ones, correction, correction);
    return !(maxNorm(correction) / size < (size < 1e14 ? 1e-2 : 1e-6));
  }

  private findResidual(transposed: boolean): void {
    copy(this.right, this.correction);
    if (transposed) this.scaling.scaled.multiplyTransposedAdd(-1, this.solution, this.correction);
    else this.scaling.scaled.multiplyAdd(-1, this.solution, this.correction);
  }

  private apply(transposed: boolean, before: Vector, after: Vector, b: Vector, x: Vector): void {
    const { current, ones, right, solution, correction } = this;
    if (!current) throw new Error("A matrix must be factorised before it is solved with");
    if (current.growth <= HARMLESS_GROWTH)
      return current.solve(transposed, this.scalesByStep[Number(transposed)], after, b, x);

    multiplyEntries(before, b, right);
    current.solve(transposed, ones, ones, right, solution);
    for (let step = 0; step < MOST_REFINEMENTS; step++) {
      this.findResidual(transposed);
      if (maxNorm(correction) <= BACKWARD_ERROR * (maxNorm(solution) + maxNorm(right))) {
        return multiplyEntries(after, solution, x);
      }
      current.solve(transposed, ones, ones, correction, correction);
      axpy(1, correction, solution);
    }
    throw new NumericalError("not-converged", "Rounding errors grew too large in the LU factorisation");
  }
}
