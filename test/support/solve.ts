import { readFileSync } from "node:fs";
import { execute, explore, formatError, InputError } from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import { expect } from "vitest";
import { nodeFiles } from "../../packages/cli/src/services/files.js";

function call(entry, model, { file, plugins = [], services, ...options } = {}, ...rest) {
  const source = typeof model === "string" ? { text: model, file } : { description: model, file };
  const all = {
    plugins: [...defaultPlugins, ...plugins],
    services: { files: nodeFiles, ...services },
    ...options,
  };
  return entry(source, all, ...rest);
}

/** Runs YAML text or an object with the default plugins and any `options.plugins`. Paths are relative to `options.file`. */
export const solve = (model, options) => call(execute, model, options);

export const solveFile = (file, options) => solve(readFileSync(file, "utf8"), { file, ...options });

/** Hands `work` a study's context, from which it can take the system itself. */
export const withContext = (model, work, options) => call(explore, model, options, work);

/** The final reports of a run that must succeed. */
export async function reportsOf(model, options) {
  const { summary } = await solve(model, options);
  expect(summary.error).toBeUndefined();
  return summary.reports;
}

/** The message, with its place, of a model that must be refused. */
export async function refusalOf(model, options) {
  const error = await solve(model, options).then(
    () => new Error("The model was accepted"),
    (thrown) => thrown,
  );
  if (!InputError.is(error)) throw error;
  return formatError(error);
}

export { memoryFolder } from "../../packages/testkit/src/memory-folder.js";
