import type { AdjointListener, IntegralCost, Operator, System } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import type { ControlSpace } from "./control-space.js";
import type { ControlledSystem } from "./controlled-system.js";
import type { CostIntegral } from "./cost.js";

/** Adds up the cost, and its derivative by the controls, in the course of a backward sweep. */
export class Tally implements AdjointListener {
  cost = 0;
  derivative = new Float64Array(0);
  private readonly slope: Vector;

  constructor(
    private readonly controlled: ControlledSystem,
    private readonly space: ControlSpace,
    private readonly integrals: readonly CostIntegral[],
  ) {
    this.slope = controlled.whole.arena.vector(controlled.whole.size);
  }

  reset(): void {
    this.cost = 0;
    this.derivative = new Float64Array(this.space.weights.length);
  }

  running(t: number, u: Vector, weight: number, out: Vector): void {
    this.add("running", t, u, weight, out);
  }

  terminal(t: number, u: Vector, out: Vector): void {
    this.add("terminal", t, u, 1, out);
  }

  sensitivity(operator: Operator, t: number, u: Vector, factor: number, multiplier: Vector): void {
    const { controlled, slope } = this;
    const [jacobian, whole] = [controlled.jacobianOf(operator), controlled.join(t, u)];
    if (jacobian.controlledRows(t, whole).length === 0) return;
    slope.values.fill(0);
    jacobian.addByControls(t, whole, factor, multiplier, slope);
    this.space.spread(t, slope.values, this.derivative);
  }

  private add(when: IntegralCost["when"], t: number, u: Vector, weight: number, out: Vector): void {
    const { controlled, slope } = this;
    const whole = controlled.join(t, u);
    slope.values.fill(0);
    controlled.partition.embed(out, slope);
    for (const integral of this.integrals.filter((other) => other.when === when)) {
      this.cost += weight * integral.value(t, whole);
      integral.gradient(t, whole, weight, slope);
    }
    controlled.partition.extract(slope, out);
    this.space.spread(t, slope.values, this.derivative);
  }
}

/** A steady or a transient problem, solved forwards and then backwards under the present controls. */
export interface Sweeps {
  /** The weight of each time level in the cost. */
  readonly durations: readonly number[];
  /** @param onAdjoint Sees the adjoint state of each step. */
  differentiate(tally: Tally, onAdjoint?: (step: number, adjoint: Vector) => void): Promise<void>;
  /** The state at each of some times, in ascending order. `shown` is the system as reports and pictures see it. */
  states(times: readonly number[], shown: System): AsyncIterable<readonly [t: number, u: Vector]>;
}
