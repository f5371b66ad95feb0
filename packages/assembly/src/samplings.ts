import type { Sampling } from "./form.js";

export const IDENTITY: Sampling = { kind: "identity" };

/** Element e takes the entry `indices[e]`. */
export function picking(indices: Int32Array): Sampling {
  return { kind: "table", width: 1, indices, table: Float64Array.of(1) };
}
