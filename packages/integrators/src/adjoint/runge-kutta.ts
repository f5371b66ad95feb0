import {
  InputError,
  type AdjointListener,
  type AdjointStepper,
  type StepperContext,
  type TakenStep,
  type Term,
} from "@morphogen/core";
import { copy, fill, scale, sumInto } from "@morphogen/linalg";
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
  readonly multiplierShare: number;
  readonly endShareOf?: (term: Term) => number;
  /** The tableau of the reactions, which also integrates the running cost. */
  private readonly rule: Tableau;
  private readonly solvers: { readonly explicit: TransposedStage; readonly implicit: TransposedStage };
  private readonly multipliers: readonly Vector[];
  /** The values of all rows but the last, whose value is the result. */
  private readonly values: readonly Vector[];
  private readonly slope: Vector;
  private readonly sum: Vector;
  private isLastStep = true;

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
    // The sum of the multipliers lacks only what an explicit first stage adds to the adjoint at the start.
    this.multiplierShare = method.gammaOf(0, 1) === 0 && c[0] === 0 ? b[0] : 0;
    const onTwoLevels = method.endsOnStage ? c.join() === "0,1" : c.join() === "0";
    if (onTwoLevels)
      this.endShareOf = (term) => method.parts.find(({ terms }) => terms.includes(term))?.tableau.b[1] ?? 0;
    this.solvers = {
      explicit: new TransposedStage(context, [], method.storage),
      implicit: new TransposedStage(context, method.implicit?.terms ?? [], method.stages),
    };
    this.multipliers = vectors(rows);
    this.values = vectors(rows - 1);
    [this.slope, this.sum] = vectors(2);
  }

  reset(): void {
    this.isLastStep = true;
  }

  retreat(step: TakenStep, costate: Vector, listener: AdjointListener): Vector {
    const { method, multipliers, slope, sum, rule } = this;
    const { t, dt, u, next } = step;
    method.stageValues(step, this.values);
    copy(costate, slope);
    if (method.gammaOf(0, dt) !== 0) fill(0, costate);

    for (let row = multipliers.length - 1; row >= 0; row--) {
      const isStage = row < rule.b.length;
      const at = { t: t + dt * (isStage ? rule.c[row] : 1), u: this.values.at(row) ?? next, listener };
      const weight = isStage ? this.runningWeight(step, row) : 0;
      if (weight !== 0) listener.running(at.t, at.u, weight, slope);
      for (const { tableau, terms } of method.parts) {
        if (this.gatherLater(tableau, row)) pullBack(terms, at, dt, sum, slope);
      }
      const gamma = isStage ? method.gammaOf(row, dt) : 0;
      if (row === 0 && gamma === 0) copy(slope, costate);
      else this.solvers[gamma === 0 ? "explicit" : "implicit"].solve(at, gamma, slope, multipliers[row]);
      if (row > 0) fill(0, slope);
    }

    // An explicit first stage has no equation, and so no multiplier.
    const [first, ...others] = multipliers.slice(method.gammaOf(0, dt) === 0 ? 1 : 0);
    sumInto(
      sum,
      first,
      others.map((multiplier) => [1, multiplier]),
    );
    pullBack([this.context.system.storage], { t, u, listener }, 1, sum, costate);
    this.isLastStep = false;
    return sum;
  }

  /** Where a step ends on the first stage of the next, the running cost is taken there once for both. */
  private runningWeight({ dt, previousDt }: TakenStep, stage: number): number {
    const { b, c } = this.rule;
    const last = b.length - 1;
    const shared = this.method.endsOnStage && c[last] === 1 && c[0] === 0 && this.method.gammaOf(0, 1) === 0;
    if (shared && stage === 0) return dt * b[0] + previousDt * b[last];
    return shared && stage === last && !this.isLastStep ? 0 : dt * b[stage];
  }

  /** Sums the multipliers of the later rows that use a stage, by their weights. Returns whether any does. */
  private gatherLater(tableau: Tableau, stage: number): boolean {
    const weightIn = (row: number): number =>
      row < tableau.b.length ? entryOf(tableau, row, stage) : tableau.b[stage];
    const later = this.multipliers.map(
      (multiplier, row) => [row > stage ? weightIn(row) : 0, multiplier] as const,
    );
    const [first, ...others] = later.filter(([weight]) => weight !== 0);
    if (!first) return false;
    scale(first[0], first[1], this.sum);
    sumInto(this.sum, this.sum, others);
    return true;
  }
}
