import { expect } from "vitest";

/** Prints expected against obtained, and demands that they agree. */
export function expectNear(what, obtained, expected, tolerance) {
  const line = `${what}: expected ${expected} ± ${tolerance}, obtained ${Number(obtained.toPrecision(7))}`;
  console.log(line);
  expect(Math.abs(obtained - expected), line).toBeLessThanOrEqual(tolerance);
}

/** The last values of a species, as they would be written to a file. */
export const valuesOf = ({ final }, name) => [
  ...final.pieces.flatMap(({ fields }) => fields).find((field) => field.name === name).values,
];
