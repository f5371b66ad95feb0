import type { Arena } from "./arena.js";

const NO_DOUBLES = new Float64Array(0);
const NO_INTEGERS = new Int32Array(0);

/** Doubles in an arena. Hold this handle; do not hold `values` across anything that may allocate. */
export class Vector {
  private view = NO_DOUBLES;

  /** @param offset The byte offset that kernels take. */
  constructor(
    readonly arena: Arena,
    readonly offset: number,
    readonly length: number,
  ) {}

  /** A view that stays valid until the arena next allocates. */
  get values(): Float64Array {
    if (this.view.length === 0)
      this.view = new Float64Array(this.arena.memory.buffer, this.offset, this.length);
    return this.view;
  }

  /** `length` entries from `start`, sharing their storage with this vector. */
  part(start: number, length: number): Vector {
    if (start < 0 || start + length > this.length) {
      throw new RangeError(`Entries ${start} to ${start + length} lie outside a vector of ${this.length}`);
    }
    return new Vector(this.arena, this.offset + 8 * start, length);
  }
}

/** 32-bit integers in an arena, under the same rule as {@link Vector}. */
export class Indices {
  private view = NO_INTEGERS;

  constructor(
    readonly arena: Arena,
    readonly offset: number,
    readonly length: number,
  ) {}

  /** A view that stays valid until the arena next allocates. */
  get values(): Int32Array {
    if (this.view.length === 0)
      this.view = new Int32Array(this.arena.memory.buffer, this.offset, this.length);
    return this.view;
  }
}
