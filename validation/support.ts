// Comparisons that print expected against obtained, and keep both for the table of results.
import { expect, TestRunner } from "vitest";

const rounded = (value, digits) => Number(value.toPrecision(digits));
const written = (value) => (value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : String(value));

/** `strain` is the share of its allowance that the value takes up. The test goes on after a miss, and fails at its end. */
function compare(what, expected, obtained, strain, met) {
  const line = `${what}: expected ${expected}, obtained ${obtained}`;
  console.log(line);
  (TestRunner.getCurrentTest().meta.comparisons ??= []).push({
    what,
    expected,
    obtained,
    strain: met ? strain || 0 : 1e9,
  });
  expect.soft(met, line).toBe(true);
}

export function expectNear(what, obtained, expected, tolerance) {
  const gap = Math.abs(obtained - expected);
  // Enough digits to show how the value lies within its tolerance.
  const digits = Math.min(15, Math.max(3, 2 + Math.ceil(Math.log10(Math.abs(expected) / tolerance)) || 0));
  const wanted = written(rounded(expected, 11)) + (tolerance ? ` ± ${written(rounded(tolerance, 2))}` : "");
  compare(what, wanted, written(rounded(obtained, digits)), gap / tolerance, gap <= tolerance);
}

/** Each of the `expected` values, by name, to a share of itself. */
export function expectWithin(what, obtained, expected, share) {
  for (const [name, value] of Object.entries(expected))
    expectNear(what ? `${what}, ${name}` : name, obtained[name], value, share * Math.abs(value));
}

export function expectAtMost(what, obtained, limit) {
  const strain = limit > 0 ? obtained / limit : limit / obtained;
  compare(what, `≤ ${written(rounded(limit, 5))}`, written(rounded(obtained, 5)), strain, obtained <= limit);
}

export function expectAtLeast(what, obtained, limit) {
  const strain = limit > 0 ? limit / obtained : obtained / limit;
  compare(what, `≥ ${written(rounded(limit, 5))}`, written(rounded(obtained, 5)), strain, obtained >= limit);
}

export const columnOf = ({ columns, rows }, name) => rows.map((row) => row[columns.indexOf(name)]);

/** The last values of a species, as they would be written to a file. */
export const valuesOf = ({ final }, name) => [
  ...final.pieces.flatMap(({ fields }) => fields).find((field) => field.name === name).values,
];
