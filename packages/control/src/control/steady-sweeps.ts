import { evaluateTerms, JacobianSum, SolveError, type StudyContext, type System } from "@morphogen/core";
import { copy, maxNorm, NumericalError, type Factorisation, type SparseMatrix } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { Sweeps, Tally } from "./tally.js";

/** A solve that leaves this share of its right-hand side has met a singular matrix. */
const SINGULAR = 1e-5;
const NOT_ISOLATED =
  "The steady state is not isolated, so it has no adjoint. Add a decay or a boundary value, or control the model in time.";

/** The state solves F(u) = 0, and the adjoint −(∂F/∂u)ᵀp = ∂J/∂u. */
export class SteadySweeps implements Sweeps {
  readonly durations = [1];
  private readonly sum: JacobianSum;
  private readonly initial: Vector;
  private readonly state: Vector;
  private readonly slope: Vector;
  private readonly adjoint: Vector;
  private readonly linear: boolean;
  private factors?: Factorisation;
  private matrix?: SparseMatrix;

  constructor(
    private readonly context: StudyContext,
    private readonly system: System,
  ) {
    this.sum = new JacobianSum(system.arena, system.terms);
    this.initial = context.initialState(system);
    [this.state, this.slope, this.adjoint] = [0, 1, 2].map(() => system.arena.vector(system.size));
    this.linear = system.terms.every((term) => term.constantJacobian);
  }

  async differentiate(tally: Tally, onAdjoint?: (step: number, adjoint: Vector) => void): Promise<void> {
    const { system, state, slope, adjoint } = this;
    await this.solve();
    slope.values.fill(0);
    tally.running(0, state, 1, slope);
    tally.terminal(0, state, slope);

    const { matrix, factors } = this.linearise();
    const size = maxNorm(slope);
    factors.solveTransposed(slope, adjoint);
    matrix.multiplyTransposedAdd(-1, adjoint, slope);
    if (maxNorm(slope) > SINGULAR * size) throw new SolveError(NOT_ISOLATED);
    for (const term of system.terms) tally.sensitivity(term, 0, state, 1, adjoint);
    onAdjoint?.(0, adjoint);
  }

  async *states(): AsyncIterable<readonly [number, Vector]> {
    await this.solve();
    yield [0, this.state];
  }

  /** Always from the initial data, so that the state does not depend on the path of the search. */
  private async solve(): Promise<void> {
    const { context, system, state, slope } = this;
    if (this.linear && this.factors) {
      state.values.fill(0);
      evaluateTerms(system, 0, state, slope);
      this.factors.solve(slope, state);
      return;
    }
    copy(this.initial, state);
    await context.services.steadySolver.solve(context, system, 0, state);
  }

  /** −∂F/∂u. A linear model is factorised once for the whole search. */
  private linearise(): { matrix: SparseMatrix; factors: Factorisation } {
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
