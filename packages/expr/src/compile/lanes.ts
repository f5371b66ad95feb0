import type { FunctionBuilder } from "./function-builder.js";
import type { Instruction } from "./opcodes.js";

/** A constant, or code that leaves a pair of doubles on the stack. */
export type Pair = number | (() => void);

/** Arithmetic on pairs, written as nested calls. Held values last until the next `Lanes` on the same code. */
export class Lanes {
  private held = 0;

  constructor(readonly code: FunctionBuilder) {}

  push(pair: Pair): void {
    if (typeof pair === "number") this.code.pair(pair);
    else pair();
  }

  local(index: number): Pair {
    return () => void this.code.get(index);
  }

  /** Computes a value now, for use more than once. */
  hold(pair: Pair): Pair {
    const local = this.code.scratch(this.held++);
    this.push(pair);
    this.code.set(local);
    return this.local(local);
  }

  apply(instruction: Instruction, ...args: Pair[]): Pair {
    return () => {
      for (const arg of args) this.push(arg);
      this.code.op(instruction);
    };
  }

  add(a: Pair, b: Pair): Pair {
    return this.apply("f64x2.add", a, b);
  }

  sub(a: Pair, b: Pair): Pair {
    return this.apply("f64x2.sub", a, b);
  }

  mul(a: Pair, b: Pair): Pair {
    return this.apply("f64x2.mul", a, b);
  }

  shift(instruction: "i64x2.shl" | "i64x2.shr_u", bits: Pair, places: number): Pair {
    return this.apply(instruction, bits, () => void this.code.i32(places));
  }

  /** Σ cₖ·xᵏ by Estrin's scheme, whose chains are shorter than Horner's. `x` must be held. */
  polynomial(coefficients: readonly Pair[], x: Pair): Pair {
    if (coefficients.length === 1) return coefficients[0];
    const pairs = coefficients.flatMap((low, k) => {
      if (k % 2 === 1) return [];
      return k + 1 < coefficients.length ? this.add(low, this.mul(coefficients[k + 1], x)) : low;
    });
    return pairs.length === 1 ? pairs[0] : this.polynomial(pairs, this.hold(this.mul(x, x)));
  }
}
