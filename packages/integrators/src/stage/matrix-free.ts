import {
  blockNorms,
  InputError,
  type Operator,
  type Preconditioner,
  type StepperContext,
  type Term,
} from "@morphogen/core";
import {
  axpy,
  combine,
  copy,
  fill,
  gmres,
  maxNorm,
  type Inverse,
  type KrylovSolver,
} from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";

const LINEAR_TOLERANCE = 1e-11;
/** Above the noise of the differences. Newton's method corrects the rest. */
const NONLINEAR_TOLERANCE = 1e-7;
/** The step of a central difference, relative to the size of each species. */
const DIFFERENCE = 1e-5;
const GMRES = { restart: 60, maxIterations: 3000 };

/** (∂S/∂u − γ Σ ∂F/∂u)⁻¹ by GMRES on differences of the terms (Knoll and Keyes, 2004). */
export class MatrixFreeInverse implements Inverse {
  private readonly krylov: KrylovSolver;
  private readonly preconditioner?: Preconditioner;
  private readonly operators: readonly Operator[];
  private readonly origin: Vector;
  /** The linear operators at zero. */
  private readonly source: Vector;
  private readonly rhs: Vector;
  private readonly moved: Vector;
  private sizes: readonly number[] = [];
  private t = 0;
  private gamma = 0;

  constructor(
    private readonly context: StepperContext,
    terms: readonly Term[],
  ) {
    const { system, arena } = context;
    this.operators = [system.storage, ...terms];
    const tolerance = this.operators.every(({ linear }) => linear) ? LINEAR_TOLERANCE : NONLINEAR_TOLERANCE;
    this.krylov = gmres(arena, system.size, { ...GMRES, tolerance });
    this.preconditioner = system.capabilities.preconditioner?.(arena);
    [this.origin, this.source, this.rhs, this.moved] = [0, 1, 2, 3].map(() => arena.vector(system.size));
  }

  linearise(t: number, u: Vector, gamma: number): this {
    [this.t, this.gamma] = [t, gamma];
    copy(u, this.origin);
    this.sizes = blockNorms(this.context.system, u);
    for (const vector of [this.source, this.moved]) fill(0, vector);
    this.accumulate(true, this.moved, 1, this.source);
    this.preconditioner?.fit(this.apply);
    return this;
  }

  solve(b: Vector, x: Vector): void {
    copy(b, this.rhs);
    copy(this.rhs, x);
    this.krylov.solve(this.apply, this.rhs, x, this.preconditioner?.apply);
  }

  solveTransposed(): void {
    throw new InputError(
      'An adjoint without Jacobian matrices is not built. Choose another discretisation, such as "fem".',
    );
  }

  private readonly apply = (x: Vector, out: Vector): void => {
    const { origin, source, moved } = this;
    const length = maxNorm(x);
    fill(0, out);
    if (length === 0) return;
    // A direction far smaller than the sources would drown in their rounding.
    const stretch = Math.max(1, maxNorm(source) / length);
    combine(stretch, x, 0, x, moved);
    this.accumulate(true, moved, 1 / stretch, out);
    axpy(-1 / stretch, source, out);
    if (this.operators.every(({ linear }) => linear)) return;
    const shares = blockNorms(this.context.system, x).map(
      (norm, block) => norm / (this.sizes[block] || Math.max(...this.sizes) || 1),
    );
    const step = DIFFERENCE / Math.max(...shares);
    for (const sign of [1, -1]) {
      combine(1, origin, sign * step, x, moved);
      this.accumulate(false, moved, sign / (2 * step), out);
    }
  };

  /** out += factor·(S − γ Σ F)(u), over the linear operators or over the others. */
  private accumulate(linear: boolean, u: Vector, factor: number, out: Vector): void {
    this.operators.forEach((operator, index) => {
      if (operator.linear === linear)
        operator.accumulate(this.t, u, index === 0 ? factor : -this.gamma * factor, out);
    });
  }
}
