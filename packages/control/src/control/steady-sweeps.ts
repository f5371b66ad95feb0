import {
  blockNorms,
  evaluateTerms,
  JacobianSum,
  SolveError,
  type StudyContext,
  type System,
} from "@morphogen/core";
import {
  copy,
  fill,
  maxNorm,
  NumericalError,
  type Factorisation,
  type SparseMatrix,
} from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { blocksOf } from "./blocks.js";
import type { Multipliers, Solution, Sweeps } from "./sweeps.js";
import type { Tally } from "./tally.js";

/** A solve that leaves this share of its right-hand side has met a singular matrix. */
const SINGULAR = 1e-5;
const NOT_ISOLATED =
  "The steady state is not isolated, so it has no adjoint. Add a decay or a boundary value, or control the model in time.";

/** Solves F(u) = 0 again and again, as the controls change. */
export class SteadyState {
  readonly state: Vector;
  private readonly sum: JacobianSum;
  private readonly residual: Vector;
  private readonly linear: boolean;
  private factors?: Factorisation;
  private matrix?: SparseMatrix;

  constructor(
    private readonly context: StudyContext,
    readonly system: System,
    private readonly initial: Vector,
  ) {
    this.sum = new JacobianSum(system.arena, system.terms);
    [this.state, this.residual] = [system.arena.vector(system.size), system.arena.vector(system.size)];
    this.linear = system.terms.every((term) => term.constantJacobian);
  }

  /** Always from the initial data, so that the state does not depend on the path of the search. */
  async solve(): Promise<void> {
    const { context, system, state, residual } = this;
    if (this.linear && this.factors) {
      fill(0, state);
      evaluateTerms(system, 0, state, residual);
      this.factors.solve(residual, state);
      return;
    }
    copy(this.initial, state);
    await context.services.steadySolver.solve(context, system, 0, state);
    if (this.linear) this.linearise();
  }

  /** −∂F/∂u. A linear model is factorised once for the whole search. */
  linearise(): { matrix: SparseMatrix; factors: Factorisation } {
    const { context, system } = this;
    if (this.linear && this.matrix && this.factors) return { matrix: this.matrix, factors: this.factors };
    const matrix = (this.matrix = this.sum.assemble(
      0,
      this.state,
      system.terms.map(() => -1),
    ));
    const hints = { blockSizes: system.blocks.map(({ size }) => size) };
    const factors = (this.factors ??= context.services.linearSolver.analyse(
      system.arena,
      matrix.pattern,
      hints,
    ));
    try {
      factors.factorise(matrix);
    } catch (cause) {
      throw cause instanceof NumericalError ? new SolveError(NOT_ISOLATED, { cause }) : cause;
    }
    return { matrix, factors };
  }
}

/** The state solves F(u) = 0, and the adjoint −(∂F/∂u)ᵀp = ∂J/∂u. */
export class SteadySweeps implements Sweeps {
  readonly durations = [1];
  private readonly slope: Vector;
  private readonly adjoint: Vector;

  constructor(
    private readonly forward: SteadyState,
    private readonly multipliers: () => Multipliers,
  ) {
    const { arena, size } = forward.system;
    [this.slope, this.adjoint] = [arena.vector(size), arena.vector(size)];
  }

  async differentiate(tally: Tally, wanted: readonly number[]): Promise<Solution> {
    const { forward, slope, adjoint } = this;
    const { system, state } = forward;
    await forward.solve();
    fill(0, slope);
    tally.running(0, state, 1, slope);
    tally.terminal(0, state, slope);

    const { matrix, factors } = forward.linearise();
    const size = maxNorm(slope);
    factors.solveTransposed(slope, adjoint);
    matrix.multiplyTransposedAdd(-1, adjoint, slope);
    if (maxNorm(slope) > SINGULAR * size) {
      // That may only be rounding in a species with other units, which a correction then shows.
      factors.solveTransposed(slope, slope);
      const [corrections, sizes] = [slope, adjoint].map((vector) => blockNorms(system, vector));
      if (corrections.some((correction, block) => !(correction <= SINGULAR * sizes[block])))
        throw new SolveError(NOT_ISOLATED);
    }
    for (const term of system.terms) tally.sensitivity(term, 0, state, 1, adjoint);
    const multipliers = this.multipliers().want(wanted);
    multipliers.offer(0, adjoint.values);
    return { adjointsAt: multipliers.adjointsAt, state: blocksOf(system, state.values) };
  }
}
