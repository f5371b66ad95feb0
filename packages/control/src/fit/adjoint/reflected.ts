import { evaluateTerms, type Stepper, type System, type TakenStep, type Term } from "@morphogen/core";
import { axpy, combine, gmres, matrixFromTriplets, type SparseMatrix } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import type { Sources } from "./sources.js";

const TOLERANCE = 1e-12;

/** Gives −Aᵀ for matrices A of one pattern. */
function negatedTransposer(arena: Arena, { pattern }: SparseMatrix): (matrix: SparseMatrix) => SparseMatrix {
  const row = pattern.column.values.slice();
  const column = new Int32Array(row.length);
  pattern.rowStart.values.forEach((end, next, starts) => column.fill(next - 1, starts[next - 1] ?? 0, end));
  const result = matrixFromTriplets(arena, pattern.columns, pattern.rows, {
    row,
    column,
    value: row.map((_, k) => k),
  });
  const places = Int32Array.from(result.entries.values);
  return (matrix) => {
    const [from, to] = [matrix.entries.values, result.entries.values];
    places.forEach((place, k) => (to[k] = -from[place]));
    return result;
  };
}

/**
 * Takes ψ' = −(∂F/∂u)ᵀψ − ∂L/∂u backwards with the reflection of the run's own scheme. A reflected step undoes an
 * ordinary one, so it is found by solving for the ψ from which the ordinary step arrives at the known one.
 */
export class ReflectedSweep {
  private readonly stepper: Stepper;
  private readonly solver: ReturnType<typeof gmres>;
  private readonly work: Record<"state" | "firstSlope" | "lastSlope" | "target" | "zero", Vector>;
  private step?: TakenStep;
  private driven = false;

  constructor(
    private readonly system: System,
    private readonly sources: Sources,
    private readonly arena: Arena,
    stepperOn: (system: System) => Stepper,
  ) {
    const [state, firstSlope, lastSlope, target, zero] = Array.from({ length: 5 }, () =>
      arena.vector(system.size),
    );
    this.work = { state, firstSlope, lastSlope, target, zero };
    const driver = system.terms.find(({ tag }) => tag === "reaction") ?? system.terms[0];
    const terms = system.terms.map((term) => this.adjointOf(term, term === driver));
    this.stepper = stepperOn({ ...system, terms, capabilities: {} });
    this.solver = gmres(arena, system.size, { tolerance: TOLERANCE });
  }

  retreat(step: TakenStep, costate: Vector): void {
    const { firstSlope, lastSlope, target, zero } = this.work;
    const { t, dt } = (this.step = step);
    evaluateTerms(this.system, t, step.u, firstSlope);
    evaluateTerms(this.system, t + dt, step.next, lastSlope);
    const advance = (u: Vector, next: Vector): void => this.stepper.attempt({ t, dt, u, next });
    this.driven = true;
    advance(zero, target);
    this.driven = false;
    combine(1, costate, -1, target, target);
    this.solver.solve(advance, target, costate);
  }

  /** The forward state at the time of a stage, by Hermite's cubic. */
  private stateAt(t: number): Vector {
    const { state, firstSlope, lastSlope } = this.work;
    if (!this.step) return state;
    const { dt, u, next } = this.step;
    const s = (t - this.step.t) / dt;
    const blend = s * s * (3 - 2 * s);
    combine(1 - blend, u, blend, next, state);
    axpy(dt * s * (1 - s) ** 2, firstSlope, state);
    axpy(-dt * s * s * (1 - s), lastSlope, state);
    return state;
  }

  private adjointOf(term: Term, isDriver: boolean): Term {
    let transpose: ReturnType<typeof negatedTransposer> | undefined;
    const forward = (t: number): SparseMatrix => {
      if (!term.jacobian) throw new Error("The term has no Jacobian");
      return term.jacobian(t, this.stateAt(t));
    };
    return {
      tag: term.tag,
      linear: true,
      timeDependent: true,
      constantJacobian: term.constantJacobian,
      accumulate: (t, costate, factor, out) => {
        forward(t).multiplyTransposedAdd(-factor, costate, out);
        if (isDriver && this.driven) this.sources.running(t, this.work.state, -factor, out);
      },
      jacobian: (t) => {
        const matrix = forward(t);
        return (transpose ??= negatedTransposer(this.arena, matrix))(matrix);
      },
    };
  }
}
