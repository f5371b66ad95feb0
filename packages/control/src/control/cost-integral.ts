import { InputError, type IntegralCost, type Operator, type System } from "@morphogen/core";
import type { Expr } from "@morphogen/expr";
import { axpy, dot, fill } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";

/** A quadratic that is less than this share of its terms has lost too many digits, and is integrated instead. */
const CANCELLATION = 1e-3;

/** The derivative of an integral by the unknowns. */
export function integralSlope({ fields }: System, formula: Expr, region: string): Operator {
  if (fields.integralSlope) return fields.integralSlope(formula, region);
  throw new InputError('This discretisation cannot differentiate a cost. Use "fem".', {
    path: ["discretisation"],
  });
}

/** An integral over space, on the system that holds the controls as species. */
export class CostIntegral {
  readonly when: IntegralCost["when"];
  readonly value: (t: number, whole: Vector) => number;
  readonly slope: Operator;
  /** Of a quadratic that does not change with time, whose value then follows from its slope. */
  private readonly atZero?: { readonly value: number; readonly slope: Vector; readonly work: Vector };

  constructor(system: System, { when, integrand, region }: IntegralCost, isFixedQuadratic: boolean) {
    this.when = when;
    this.value = system.fields.observe({ kind: "integral", formula: integrand, region });
    this.slope = integralSlope(system, integrand, region);
    if (!isFixedQuadratic || when === "terminal" || !this.slope.linear) return;
    const [slope, work] = [system.arena.vector(system.size), system.arena.vector(system.size)];
    this.slope.accumulate(0, work, 1, slope);
    this.atZero = { value: this.value(0, work), slope, work };
  }

  /** Returns the value, and adds weight·slope to `out`. */
  differentiate(t: number, whole: Vector, weight: number, out: Vector): number {
    if (!this.atZero) {
      this.slope.accumulate(t, whole, weight, out);
      return this.value(t, whole);
    }
    const { value, slope, work } = this.atZero;
    fill(0, work);
    this.slope.accumulate(t, whole, 1, work);
    axpy(weight, work, out);
    const [first, second] = [dot(slope, whole) / 2, dot(work, whole) / 2];
    const sum = value + first + second;
    const isSound = Math.abs(sum) >= CANCELLATION * (Math.abs(value) + Math.abs(first) + Math.abs(second));
    return isSound ? sum : this.value(t, whole);
  }
}
