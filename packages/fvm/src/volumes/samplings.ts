import { IDENTITY, type Known, type Sampling } from "@morphogen/assembly";
import type { Spots } from "./volumes.js";

export type Listed = Exclude<Sampling, { kind: "identity" }>;

export const listing = (values: Float64Array): Known => ({ values, sampling: IDENTITY });

/** The same weights for every element. */
export function weighing(indices: Int32Array, weights: readonly number[]): Listed {
  return { kind: "table", width: weights.length, indices, table: Float64Array.from(weights) };
}

export function pick(values: Float64Array, chosen: ArrayLike<number>): Float64Array {
  return Float64Array.from(chosen, (index) => values[index]);
}

function weightAt(sampling: Listed, position: number): number {
  return sampling.kind === "rows" ? sampling.weights[position] : sampling.table[position % sampling.width];
}

/** Samples by `outer` what `inner` has sampled. */
export function compose(outer: Listed, inner: Sampling): Listed {
  if (inner.kind === "identity") return outer;
  const length = outer.indices.length * inner.width;
  const [indices, weights] = [new Int32Array(length), new Float64Array(length)];
  for (let at = 0; at < length; at++) {
    const position = Math.floor(at / inner.width);
    const source = outer.indices[position] * inner.width + (at % inner.width);
    indices[at] = inner.indices[source];
    weights[at] = weightAt(outer, position) * weightAt(inner, source);
  }
  return { kind: "rows", width: outer.width * inner.width, indices, weights };
}

/** Remembers a function's result for each argument. */
export function remembered<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key) as Value;
  };
}

/** Points at which the values and gradients of the cells are combined with the same weights. */
export function blendedSpots(
  cells: Spots,
  value: Listed,
  position: readonly Float64Array[],
  measure: Spots["measure"],
): Spots {
  return {
    count: value.indices.length / value.width,
    position: position.map(listing),
    measure,
    value,
    gradient: remembered((axis) => compose(value, cells.gradient(axis))),
  };
}
