import type { Restartable, System, Term } from "@morphogen/core";
import { scale, type Inverse } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";

/** The equations S(t, x) − γ Σ F(t, x) = rhs, summed over the implicit terms. */
export interface Stage {
  readonly t: number;
  readonly gamma: number;
  readonly rhs: Vector;
  /** The state at the start of the step, against which accuracy is judged. */
  readonly origin: Vector;
  /** Where an iteration starts. It may be the result's own vector. */
  readonly guess: Vector;
}

/** out = S(t, x) − γ Σ F(t, x) − rhs. */
export function stageResidual(
  system: System,
  terms: readonly Term[],
  { t, gamma, rhs }: Stage,
  x: Vector,
  out: Vector,
): void {
  scale(-1, rhs, out);
  system.storage.accumulate(t, x, 1, out);
  for (const term of terms) term.accumulate(t, x, -gamma, out);
}

/** Solves the implicit part of every method here. */
export interface StageSolver extends Restartable {
  /** `x` is not `rhs`. Throws `NumericalError` if there is no converged result. */
  solve(stage: Stage, x: Vector): void;
  /** x = (∂S/∂u − γ Σ ∂F/∂u)⁻¹·b, linearised at or near `u`. `x` may be `b`. */
  applyInverse(t: number, gamma: number, u: Vector, b: Vector, x: Vector): void;
  /** That inverse itself, where it is exact and the same at every state. */
  constantInverse?(t: number, gamma: number, u: Vector): Inverse;
  /** How it solves, in a few words. */
  readonly method: string;
}
