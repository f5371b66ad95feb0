// Each bundled example resolves and takes its first step. `npm run validate` runs them in full.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { examplePath, EXAMPLES } from "./support/examples.js";
import { withContext } from "./support/solve.js";

it.each(EXAMPLES)("%s", async (name) => {
  const file = examplePath(name);
  const text = readFileSync(file, "utf8");
  expect(text).toMatch(/^title: /m);
  expect(text).toMatch(/^expect:/m);
  const firstState = async (context) => {
    const { time } = context.problem;
    const system = await context.discretise();
    if (!time) return context.initialState(system).values.slice();
    const run = context.start(system);
    await run.advance(time.start + (time.step ?? 1e-6 * (time.end - time.start)));
    return run.state.values.slice();
  };
  expect((await withContext(text, firstState, { file })).every(Number.isFinite)).toBe(true);
});
