import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { solveFile, withContext } from "../../test/support/solve.js";

const pathOf = (name) => fileURLToPath(new URL(`${name}.yaml`, import.meta.url));

/** Keys without a dot are parameters, unless they are sections of the file. */
const changesOf = (changes) =>
  Object.fromEntries(
    Object.entries({ "output.formats": [], ...changes }).map(([key, value]) => [
      /\.|^(adapt|discretisation)$/.test(key) ? key : `parameters.${key}`,
      value,
    ]),
  );

/** Runs one of the model files here, which must succeed. */
export async function run(name, changes = {}) {
  const { summary, ...outcome } = await solveFile(pathOf(name), { set: changesOf(changes) });
  expect(summary.error).toBeUndefined();
  return { ...summary, ...outcome };
}

export const explore = (name, changes, work) =>
  withContext(readFileSync(pathOf(name), "utf8"), work, { file: pathOf(name), set: changesOf(changes) });

/** The mean over equal steps, with this share of each on its end. */
export const meanInTime = (values, endShare = 0.5) =>
  values.slice(1).reduce((sum, value, n) => sum + endShare * value + (1 - endShare) * values[n], 0) /
  (values.length - 1);

export const normInTime = (values, endShare) =>
  Math.sqrt(
    meanInTime(
      values.map((value) => value ** 2),
      endShare,
    ),
  );
