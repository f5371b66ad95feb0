import type { Operator } from "@morphogen/core";
import { axpy, fill, maxNorm } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";

/** Σ F(t, 0) over some affine operators: their sources and boundary data. */
export class AffinePart {
  private readonly timeDependent: boolean;
  /** `null` once it is known to be zero. */
  private values?: Vector | null;
  private zero?: Vector;
  private time = NaN;

  constructor(
    private readonly arena: Arena,
    private readonly operators: readonly Operator[],
  ) {
    this.timeDependent = operators.some((operator) => operator.timeDependent);
  }

  isZero(t: number, size: number): boolean {
    return this.at(t, size) === null;
  }

  /** out += factor·Σ F(t, 0). */
  accumulate(t: number, factor: number, out: Vector): void {
    const values = this.at(t, out.length);
    if (values) axpy(factor, values, out);
  }

  reset(): void {
    this.time = NaN;
  }

  private at(t: number, size: number): Vector | null {
    if (this.operators.length === 0) return null;
    if (this.time === t || (!this.timeDependent && !Number.isNaN(this.time))) return this.values ?? null;
    const values = this.values ?? this.arena.vector(size);
    const zero = this.zero ?? this.arena.vector(size);
    fill(0, values);
    for (const operator of this.operators) operator.accumulate(t, zero, 1, values);
    this.time = t;
    [this.values, this.zero] = [values, zero];
    if (this.timeDependent) return values;

    this.arena.release(zero);
    this.zero = undefined;
    if (maxNorm(values) !== 0) return values;
    this.arena.release(values);
    return (this.values = null);
  }
}
