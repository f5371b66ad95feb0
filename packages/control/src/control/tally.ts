import type { AdjointListener, IntegralCost, Operator } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import type { ControlSpace } from "./control-space.js";
import { pullBack, type ControlledSystem } from "./controlled-system.js";
import type { CostIntegral } from "./cost.js";

/** Adds up the cost, and its derivative by the controls, in the course of a backward sweep. */
export class Tally implements AdjointListener {
  cost = 0;
  derivative = new Float64Array(0);
  private readonly slope: Vector;
  /** Of the whole system, with 0 for the equations of the controls. */
  private readonly multiplier: Vector;

  constructor(
    private readonly controlled: ControlledSystem,
    private readonly space: ControlSpace,
    private readonly integrals: readonly CostIntegral[],
  ) {
    const { arena, size } = controlled.whole;
    [this.slope, this.multiplier] = [arena.vector(size), arena.vector(size)];
    controlled.onOwnStep = (t, slope) => this.spread(t, slope);
  }

  reset(): void {
    this.cost = 0;
    this.derivative = new Float64Array(this.space.weights.length);
  }

  /** Adds to the cost alone. */
  measure(when: IntegralCost["when"], t: number, u: Vector, weight: number): void {
    for (const integral of this.integrals.filter((other) => other.when === when))
      this.cost += weight * integral.value(t, this.controlled.join(t, u));
  }

  /** Takes up the controls' part of a derivative by the whole. */
  spread(t: number, slope: Vector): void {
    this.space.spread(t, slope.values, this.derivative);
  }

  running(t: number, u: Vector, weight: number, out: Vector): void {
    this.add("running", t, u, weight, out);
  }

  terminal(t: number, u: Vector, out: Vector): void {
    this.add("terminal", t, u, 1, out);
  }

  sensitivity(operator: Operator, t: number, u: Vector, factor: number, multiplier: Vector): void {
    if (this.controlled.controlledRows(operator, t, u).length > 0)
      this.pullBack(operator, t, u, factor, multiplier);
  }

  pullBack(operator: Operator, t: number, u: Vector, factor: number, multiplier: Vector, out?: Vector): void {
    const { controlled, slope } = this;
    controlled.partition.embed(multiplier, this.multiplier);
    slope.values.fill(0);
    pullBack(controlled.originOf(operator), { t, u: controlled.join(t, u) }, factor, this.multiplier, slope);
    if (out) controlled.partition.accumulate(1, slope, out);
    this.spread(t, slope);
  }

  private add(when: IntegralCost["when"], t: number, u: Vector, weight: number, out: Vector): void {
    const { controlled, slope } = this;
    const integrals = this.integrals.filter((other) => other.when === when);
    if (integrals.length === 0) return;
    const whole = controlled.join(t, u);
    slope.values.fill(0);
    for (const integral of integrals) {
      this.cost += weight * integral.value(t, whole);
      integral.gradient(t, whole, weight, slope);
    }
    controlled.partition.accumulate(1, slope, out);
    this.spread(t, slope);
  }
}
