import { SolveError, type CostSample, type Operator } from "@morphogen/core";
import { dot, fill } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { slopesAt } from "../differences.js";
import type { Misfit } from "../misfit.js";
import type { Point } from "../unknowns.js";

/** How many numbers may wait before they are worked off, counting each piece's own overhead. */
const BATCH = { numbers: 2 ** 22, overhead: 64 };

type Piece = (setting: Pick<CostSample, "parameters" | "origin">) => number;

/**
 * The cost plus the multipliers times the equations. With the states and the multipliers held fixed, its slope is
 * the gradient of the cost. That takes differences of formulas alone, and no solve. They are taken in batches,
 * since a change of the parameters makes a system drop all that it has kept.
 */
export class Lagrangian {
  private readonly slopes: number[];
  private readonly state: Vector;
  private readonly image: Vector;
  private pieces: Piece[] = [];
  /** An operator that a stepper has derived for itself is good only for its present step. */
  private holdsPassingOperator = false;

  constructor(
    private readonly misfit: Misfit,
    private readonly point: Point,
    arena: Arena,
  ) {
    this.slopes = point.map(() => 0);
    [this.state, this.image] = [0, 1].map(() => arena.vector(misfit.cost.system.size));
  }

  /** Whether it must be settled before the next step. */
  get isDue(): boolean {
    return (
      this.holdsPassingOperator ||
      this.pieces.length * (2 * this.state.length + BATCH.overhead) > BATCH.numbers
    );
  }

  /** Adds a function of the parameters and of a copy of `u`. */
  add(u: Vector, piece: (u: Vector, setting: Parameters<Piece>[0]) => number): void {
    const kept = u.values.slice();
    this.pieces.push((setting) => {
      this.state.values.set(kept);
      return piece(this.state, setting);
    });
  }

  /** Adds factor·multiplierᵀ·F(t, u). */
  addEquations(
    operator: Pick<Operator, "accumulate">,
    t: number,
    u: Vector,
    factor: number,
    multiplier: Vector,
  ): void {
    const { storage, terms } = this.misfit.cost.system;
    this.holdsPassingOperator ||= operator !== storage && !terms.some((term) => term === operator);
    const kept = multiplier.values.slice();
    this.add(u, (state) => {
      fill(0, this.image);
      operator.accumulate(t, state, factor, this.image);
      state.values.set(kept);
      return dot(state, this.image);
    });
  }

  /** The gradient of all that has been added so far. */
  async settle(): Promise<readonly number[]> {
    const { misfit, point, pieces } = this;
    const valuesOf = (at: Point): number[] => {
      const setting = misfit.moveTo(at);
      return pieces.map((piece) => piece(setting));
    };
    const columns = await slopesAt(
      (at) => Promise.resolve(valuesOf(at)),
      misfit.unknowns,
      point,
      valuesOf(point),
    );
    columns?.forEach((column, i) => (this.slopes[i] += column.reduce((a, b) => a + b, 0)));
    if (!columns || !this.slopes.every(Number.isFinite)) throw new SolveError("The gradient is not finite.");
    misfit.moveTo(point);
    [this.pieces, this.holdsPassingOperator] = [[], false];
    return this.slopes;
  }
}
