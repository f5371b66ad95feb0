import {
  InputError,
  type AdjointListener,
  type AdjointStepper,
  type StepperContext,
  type TakenStep,
  type Term,
} from "@morphogen/core";
import { axpy, copy, sumInto } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { AdditiveRungeKutta } from "../runge-kutta/additive.js";
import { hasConstraints } from "../split.js";
import { entryOf, type Tableau } from "../tableaux/tableau.js";
import { pullBack, TransposedStage } from "./transposes.js";

/**
 * The discrete adjoint of every additive Runge–Kutta method. Stage i solves S(Uᵢ) = S(u) + dt Σⱼ aᵢⱼ F(Uⱼ), and
 * has one multiplier. Unless the last stage is the result, the weights b make one more such row.
 */
export class RungeKuttaAdjoint implements AdjointStepper {
  readonly endShare: number;
  readonly endShareOf?: (term: Term) => number;
  /** The tableau of the reactions, which also integrates the running cost. */
  private readonly rule: Tableau;
  private readonly solvers: { readonly explicit: TransposedStage; readonly implicit: TransposedStage };
  private readonly multipliers: readonly Vector[];
  /** The values of all rows but the last, whose value is the result. */
  private readonly values: readonly Vector[];
  private readonly slope: Vector;
  private readonly sum: Vector;

  constructor(
    private readonly context: StepperContext,
    private readonly method: AdditiveRungeKutta,
  ) {
    const { arena, system } = context;
    if (!method.endsOnStage && hasConstraints(system)) {
      throw new InputError(
        'This integrator has no adjoint on a discretisation with constraints. Use "sdirk4" or "sbdf2".',
      );
    }
    const { b, c } = (this.rule = method.parts[0].tableau);
    const rows = b.length + (method.endsOnStage ? 0 : 1);
    const vectors = (length: number): Vector[] => Array.from({ length }, () => arena.vector(system.size));
    this.endShare = b.reduce((sum, weight, j) => sum + weight * c[j], 0);
    const onTwoLevels = method.endsOnStage ? c.join() === "0,1" : c.join() === "0";
    if (onTwoLevels)
      this.endShareOf = (term) => method.parts.find(({ terms }) => terms.includes(term))?.tableau.b[1] ?? 0;
    this.solvers = {
      explicit: new TransposedStage(context, []),
      implicit: new TransposedStage(context, method.implicit?.terms ?? []),
    };
    this.multipliers = vectors(rows);
    this.values = vectors(rows - 1);
    [this.slope, this.sum] = vectors(2);
  }

  reset(): void {
    this.solvers.explicit.reset();
    this.solvers.implicit.reset();
  }

  retreat(step: TakenStep, costate: Vector, listener: AdjointListener): Vector {
    const { method, multipliers, slope, sum, rule } = this;
    const { t, dt, u, next } = step;
    method.stageValues(step, this.values);
    copy(costate, slope);
    costate.values.fill(0);

    for (let row = multipliers.length - 1; row >= 0; row--) {
      const isStage = row < rule.b.length;
      const at = { t: t + dt * (isStage ? rule.c[row] : 1), u: this.values.at(row) ?? next, listener };
      if (isStage && rule.b[row] !== 0) listener.running(at.t, at.u, dt * rule.b[row], slope);
      for (const { tableau, terms } of method.parts) {
        if (this.gatherLater(tableau, row)) pullBack(terms, at, dt, sum, slope);
      }
      const gamma = isStage ? method.gammaOf(row, dt) : 0;
      if (row === 0 && gamma === 0) copy(slope, costate);
      else this.solvers[gamma === 0 ? "explicit" : "implicit"].solve(at, gamma, slope, multipliers[row]);
      slope.values.fill(0);
    }

    sum.values.fill(0);
    for (const multiplier of multipliers) axpy(1, multiplier, sum);
    pullBack([this.context.system.storage], { t, u, listener }, 1, sum, costate);
    return sum;
  }

  /** Sums the multipliers of the later rows that use a stage, by their weights. Returns whether any does. */
  private gatherLater(tableau: Tableau, stage: number): boolean {
    const weightIn = (row: number): number =>
      row < tableau.b.length ? entryOf(tableau, row, stage) : tableau.b[stage];
    const later = this.multipliers.map(
      (multiplier, row) => [row > stage ? weightIn(row) : 0, multiplier] as const,
    );
    this.sum.values.fill(0);
    sumInto(this.sum, this.sum, later);
    return later.some(([weight]) => weight !== 0);
  }
}
