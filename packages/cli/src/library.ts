import {
  check as checkSource,
  type CheckResult,
  decodeText,
  execute,
  type Json,
  type ModelFile,
  type ModelSource,
  type Outcome,
  type Plugin,
  type Services,
} from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import { nodeFiles } from "./services/files.js";
import { nodePluginLoader } from "./services/plugin-loader.js";
import { openResultFolder } from "./services/result-folder.js";

export interface CheckOptions {
  /** Added to the built-in plugins and to those that the model names. */
  readonly plugins?: readonly Plugin[];
  /** Replaces services for this call alone. Without a `logger` and `progress`, nothing is printed. */
  readonly services?: Partial<Services>;
  /** Changes to the model, such as `{ "time.end": 5 }`. */
  readonly set?: Readonly<Record<string, Json>>;
}

export interface RunOptions extends CheckOptions {
  /** The result folder. Without it, nothing is written. */
  readonly out?: string;
  /** Goes on from the checkpoint in `out`. */
  readonly resume?: boolean;
  /** Stops the run after its present step, with a checkpoint. */
  readonly signal?: AbortSignal;
}

/** A plugin, so that the model's own plugins can replace these services too. */
const nodePlugin: Plugin = {
  name: "@morphogen/cli",
  services: { files: nodeFiles, pluginLoader: nodePluginLoader },
};

export const builtInPlugins: readonly Plugin[] = [...defaultPlugins, nodePlugin];

export async function sourceOf(
  model: ModelFile | string,
  { services }: CheckOptions = {},
): Promise<ModelSource> {
  if (typeof model !== "string") return { description: model };
  return { text: decodeText(await (services?.files ?? nodeFiles).read(model), model), file: model };
}

/**
 * Solves a model, given as an object or as the path of a model file. Throws `InputError` for bad input.
 * A solve that fails, or misses an expectation, is an outcome whose `summary.status` is `failed`.
 */
export async function run(model: ModelFile | string, options: RunOptions = {}): Promise<Outcome> {
  const { out, plugins = [], ...rest } = options;
  return execute(await sourceOf(model, options), {
    ...rest,
    plugins: [...builtInPlugins, ...plugins],
    folder:
      out === undefined ? undefined : () => Promise.resolve(openResultFolder(out, options.resume ?? false)),
  });
}

/** Says what `run` would do, without solving or writing anything. Throws `InputError` for bad input. */
export async function check(model: ModelFile | string, options: CheckOptions = {}): Promise<CheckResult> {
  return checkSource(await sourceOf(model, options), {
    ...options,
    plugins: [...builtInPlugins, ...(options.plugins ?? [])],
  });
}
