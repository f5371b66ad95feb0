import type { Sampling } from "./form.js";

export const IDENTITY: Sampling = { kind: "identity" };

/** Element e takes the entry `indices[e]`. */
export function picking(indices: Int32Array): Sampling {
  return { kind: "table", width: 1, indices, table: Float64Array.of(1) };
}

/** Rows of any length, as pairs of an index and a weight. Short ones are filled with zero weights. */
export function rowsOf(
  rows: readonly (readonly (readonly [number, number])[])[],
): Extract<Sampling, { kind: "rows" }> {
  const width = rows.reduce((longest, row) => Math.max(longest, row.length), 1);
  const [indices, weights] = [new Int32Array(rows.length * width), new Float64Array(rows.length * width)];
  rows.forEach((row, element) => {
    for (let k = 0; k < width; k++) {
      indices[element * width + k] = (row[k] ?? row[0])?.[0] ?? 0;
      weights[element * width + k] = row[k]?.[1] ?? 0;
    }
  });
  return { kind: "rows", width, indices, weights };
}
