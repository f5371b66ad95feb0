import { blockOf, type AdjointListener, type IntegralCost, type Operator } from "@morphogen/core";
import { axpy, fill } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { ControlSpace } from "./control-space.js";
import { pullBack, type ControlledSystem } from "./controlled-system.js";
import type { CostIntegral } from "./cost-integral.js";

/** Adds up the cost, and its derivative by the controls, in the course of a backward sweep. */
export class Tally implements AdjointListener {
  private cost = 0;
  private derivative = new Float64Array(0);
  /** By the whole system. Its controls gather all that falls on the time `pending`, and its state is kept at 0. */
  private readonly slope: Vector;
  private pending = NaN;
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
    [this.cost, this.pending] = [0, NaN];
    // Written before it is read, so that the system maps each new page once and not twice.
    this.derivative = new Float64Array(this.space.weights.length).fill(0);
    fill(0, this.slope);
  }

  total(): { cost: number; derivative: Float64Array } {
    this.turnTo(NaN);
    return { cost: this.cost, derivative: this.derivative };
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
    const { storage } = controlled.system;
    if (operator === storage && storage.identity) return out && axpy(factor, multiplier, out);
    this.turnTo(t);
    controlled.partition.embed(multiplier, this.multiplier);
    pullBack(controlled.originOf(operator), { t, u: controlled.join(t, u) }, factor, this.multiplier, slope);
    this.handOver(out);
  }

  private add(when: IntegralCost["when"], t: number, u: Vector, weight: number, out: Vector): void {
    const integrals = this.integrals.filter((other) => other.when === when);
    if (integrals.length === 0) return;
    this.turnTo(t);
    const whole = this.controlled.join(t, u);
    for (const integral of integrals)
      this.cost += weight * integral.differentiate(t, whole, weight, this.slope);
    this.handOver(out);
  }

  private handOver(out?: Vector): void {
    const { partition } = this.controlled;
    if (out) partition.accumulate(1, this.slope, out);
    partition.clear(this.slope);
  }

  private turnTo(t: number): void {
    if (t !== this.pending && !Number.isNaN(this.pending)) {
      this.spread(this.pending, this.slope);
      for (const block of this.controlled.partition.given) fill(0, blockOf(this.slope, block));
    }
    this.pending = t;
  }
}
