import { Vector, type Arena, type Indices } from "@morphogen/wasm";

/** Copies of a scheme's plain arrays in the arena, each made once. */
export class Store {
  private readonly copies = new WeakMap<Float64Array | Int32Array, Vector | Indices>();

  /** @param outer A store that outlives this one, whose copies are used where it has them. */
  constructor(
    readonly arena: Arena,
    private readonly outer?: Store,
  ) {}

  offsetOf(array: Float64Array | Int32Array): number {
    let copy = this.copies.get(array) ?? this.outer?.copies.get(array);
    if (!copy) {
      copy = array instanceof Int32Array ? this.arena.indicesOf(array) : this.arena.vectorOf(array);
      this.copies.set(array, copy);
    }
    return copy.offset;
  }

  /** The copy of an array, for its owner to overwrite. */
  vectorOf(array: Float64Array): Vector {
    return new Vector(this.arena, this.offsetOf(array), array.length);
  }

  withScratch<Result>(work: (scratch: Store) => Result): Result {
    return this.arena.withScratch((arena) => work(new Store(arena, this)));
  }
}
