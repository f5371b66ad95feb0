import { expect, it } from "vitest";
import { examplePath, EXAMPLES } from "../test/support/examples.js";
import { solveFile } from "../test/support/solve.js";

it.each(EXAMPLES)("the example %s meets its expectations", async (name) => {
  const { summary } = await solveFile(examplePath(name));
  expect(summary.error).toBeUndefined();
});
