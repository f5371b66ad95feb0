// The leading eigenvalues of J·x = λ·M·x, for a system that is too large for all of them.
import { JacobianSum, SolveError, type Services, type System } from "@morphogen/core";
import { nearestEigenpairs, NumericalError, type Complex, type SparseMatrix } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { fastestRate } from "./fastest-rate.js";
import { probeGrowth, type Linearisation } from "./probes.js";

const EIGENVALUES = 16;
/** The first shift lies this far to the right of 0, as a share of the fastest rate, since 0 may be an eigenvalue. */
const SHIFT = 1e-9;
/** A probe that gains less in a step may only be passing through a transient. */
const CLEAR_GAIN = { euler: 1.05, trapezoid: 1.03 };

export const rightmostOf = (rates: readonly Complex[]): number => Math.max(...rates.map(({ real }) => real));
const reachOf = (rates: readonly Complex[]): number =>
  Math.max(...rates.map(({ real, imaginary }) => Math.hypot(real, imaginary)));

export class Spectrum {
  /** Whether the first search already finds every eigenvalue. */
  readonly isComplete: boolean;
  private readonly count: number;
  private readonly jacobian: SparseMatrix;
  private readonly linearisation: Linearisation;

  constructor(system: System, services: Services, t: number, u: Vector) {
    const { arena, storage, terms, blocks } = system;
    const ones = terms.map(() => 1);
    const dynamic = blocks.reduce((sum, { size, algebraic }) => sum + (algebraic ? 0 : size), 0);
    this.jacobian = new JacobianSum(arena, terms).assemble(t, u, ones);
    this.linearisation = {
      system,
      services,
      t,
      u,
      mass: new JacobianSum(arena, [storage]).assemble(t, u, [1]),
    };
    this.count = Math.min(EIGENVALUES, dynamic);
    this.isComplete = this.count === dynamic;
  }

  /** Those nearest to 0, and any that are found further to the right. */
  leading(): Complex[] {
    const fastest = fastestRate(this.linearisation.system.blocks, this.jacobian, this.linearisation.mass);
    const least = SHIFT * fastest || 1;
    const rates = this.near(least, this.count);
    if (this.isComplete) return rates;
    for (let best = -Infinity; reachOf(rates) > least && rightmostOf(rates) > best;) {
      best = rightmostOf(rates) + 1e-6 * Math.abs(rightmostOf(rates));
      rates.push(...this.near(2 * reachOf(rates), this.count));
    }
    return [...rates, ...this.hidden(2 * fastest, Math.max(least, reachOf(rates)))];
  }

  /** The rightmost real rate in a range, and the oscillation that grows most in a period, if they grow at all. */
  private hidden(fastest: number, slowest: number): Complex[] {
    const probes = probeGrowth(this.linearisation, fastest, slowest);
    const real = probes.find(({ euler }) => euler > CLEAR_GAIN.euler);
    const [oscillating] = probes.toSorted((a, b) => b.trapezoid - a.trapezoid);
    return [
      ...(real ? this.near(real.shift, 1) : []),
      ...(oscillating?.trapezoid > CLEAR_GAIN.trapezoid ? this.near(oscillating.shift, 1, true) : []),
    ];
  }

  private near(shift: number, count: number, cayley = false): Complex[] {
    const { system, services, mass } = this.linearisation;
    const hints = { blockSizes: system.blocks.map(({ size }) => size) };
    try {
      const options = { mass, shift, count, cayley, hints, solver: services.linearSolver };
      return nearestEigenpairs(system.arena, this.jacobian, options).map(({ value }) => value);
    } catch (error) {
      if (!(error instanceof NumericalError) || error.failure !== "not-converged") throw error;
      throw new SolveError(
        "The leading eigenvalues do not settle, as where a flow far outweighs diffusion or many lie close together. " +
          "Simulate a small disturbance of the steady state instead.",
      );
    }
  }
}
