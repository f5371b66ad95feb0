import { SolveError } from "@morphogen/core";
import { axpy, combine, copy, NumericalError } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { SteadyEquations } from "./equations.js";

const TOLERANCE = 1e-9;
const MOST_STEPS = 2000;
/** Steps in units of the fastest time scale. Rounding in a step grows in proportion to its length… */
const FIRST_STEP = 0.1;
/** …so from here on, whatever a step adds to a conserved total is taken out again… */
const PROJECTED_FROM = 1e5;
/** …and beyond this the matrix could not be told from a singular one. */
const LONGEST_STEP = 1e11;
/** In the longest step, a conserved total moves by rounding alone, and so by less than this. */
const DRIFT = 1e-3;
/** A step is linear enough if a second Newton iteration would change it by less than this share. */
const NONLINEARITY = 0.25;
/** Short steps follow a growing mode away from an unstable state, but not for ever: it may be a limit cycle. */
const MOST_HOLDS = 400;

interface Trial {
  /** The change, relative to the species' sizes. */
  readonly change: number;
  /** The part of the step that no relaxation explains. */
  readonly drift: { readonly size: number; readonly species: string };
  readonly nonlinearity: number;
  readonly amplification: number;
}

/**
 * Pseudo-transient continuation (Kelley and Keyes, 1998): linearly implicit Euler steps of growing length. Each
 * step keeps every linear invariant, so of a family of steady states it finds the one with the initial totals.
 */
export class PseudoTime {
  steps = 0;
  private readonly step: Vector;
  private readonly neutral: Vector;
  private readonly next: Vector;
  private readonly second: Vector;

  constructor(private readonly equations: SteadyEquations) {
    [this.step, this.neutral, this.next, this.second] = [0, 1, 2, 3].map(() =>
      equations.arena.vector(equations.system.size),
    );
  }

  /** `pause` is awaited between steps. Throws `SolveError`, and leaves the last iterate in `u`. */
  async solve(u: Vector, pause: () => Promise<void>): Promise<void> {
    let rate = this.equations.fastestRate(u);
    let tau = FIRST_STEP / rate;
    let [holds, culprit] = [0, this.equations.system.blocks[0].name];
    for (let attempt = 0; attempt < MOST_STEPS; attempt++) {
      await pause();
      const trial = this.attempt(u, tau, tau * rate > PROJECTED_FROM);
      const settled = trial !== undefined && trial.change <= TOLERANCE;
      const repelled = holds < MOST_HOLDS && trial !== undefined && !settled && trial.amplification > 2;
      if (
        !trial ||
        !(settled || trial.nonlinearity <= NONLINEARITY) ||
        (repelled && trial.amplification > 4)
      ) {
        holds += Number(repelled);
        tau /= 3;
        continue;
      }
      copy(this.next, u);
      this.steps++;
      culprit = trial.drift.species;
      if (settled && tau * rate >= 0.5 * LONGEST_STEP) {
        if (trial.drift.size <= DRIFT) return;
        break;
      }
      rate = this.equations.fastestRate(u);
      if (repelled) holds++;
      else tau = Math.min(LONGEST_STEP / rate, tau * (settled ? 100 : trial.amplification > 1.02 ? 1.5 : 4));
    }
    throw new SolveError(
      `No steady state was found: ${culprit} keeps changing. With closed walls, sources and sinks must balance. ` +
        'Add "time" to see what the solution does, or start from another initial state.',
    );
  }

  private attempt(u: Vector, tau: number, projected: boolean): Trial | undefined {
    const { equations, step, neutral, next, second } = this;
    try {
      const factors = equations.factorise(u, tau);
      equations.residual(u, step);
      factors.solve(step, step);
      equations.propagate(step, neutral);
      combine(1, u, 1, step, next);
      const sizes = equations.sizes(u, next);
      const sizeOf = (vector: Vector): number => equations.measure(vector, sizes).size;
      const whole = sizeOf(step);

      equations.residual(next, second);
      equations.addStored(-1 / tau, step, second);
      factors.solve(second, second);
      if (projected) {
        axpy(-1, neutral, step);
        combine(1, u, 1, step, next);
      }
      const drift = equations.measure(neutral, sizes);
      const change = sizeOf(step);
      if (projected) {
        equations.propagate(second, neutral);
        axpy(-1, neutral, second);
      }
      const nonlinearity = sizeOf(second) / whole;
      return Number.isFinite(change + sizeOf(second))
        ? { change, drift, nonlinearity, amplification: drift.size / whole }
        : undefined;
    } catch (error) {
      if (error instanceof NumericalError) return undefined;
      throw error;
    }
  }
}
