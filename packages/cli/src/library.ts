import { join } from "node:path";
import {
  JOURNAL_FILE,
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
import { threadEngine } from "./engines/threads.js";
import { nodeFiles } from "./services/files.js";
import { threadedMemory } from "./services/memory.js";
import { nodePluginLoader } from "./services/plugin-loader.js";
import { withResultFolder } from "./services/result-folder.js";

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
  /**
   * The most threads to use. Results do not depend on it. Objects cannot be sent to a thread, so with `plugins`, or
   * with `services` other than `logger` and `progress`, the runs of a sweep follow one another.
   * @defaultValue the number of cores
   */
  readonly threads?: number;
  /** Does only this part of a sweep. `index` counts from 0. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** The result folders of shards, whose runs are taken over. */
  readonly merge?: readonly string[];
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

/** Whether another thread could do without the objects in these options, since they only print. */
function canTravel({ plugins = [], services = {} }: RunOptions): boolean {
  const onlyPrints = (own: object = {}): boolean =>
    Object.keys(own).every((name) => name === "logger" || name === "progress");
  const onlyServes = (plugin: Plugin): boolean =>
    Object.keys(plugin).every((key) => key === "name" || key === "services");
  return onlyPrints(services) && plugins.every((plugin) => onlyServes(plugin) && onlyPrints(plugin.services));
}

async function journalIn(folder: string): Promise<{ file: string; text: string }> {
  const file = join(folder, JOURNAL_FILE);
  return { file, text: decodeText(await nodeFiles.read(file), file) };
}

/**
 * Solves a model, given as an object or as the path of a model file. Throws `InputError` for bad input, and
 * `SolveError` if a result cannot be written. A solve that fails, or misses an expectation, is an outcome whose `summary.status` is `failed`.
 */
export async function run(model: ModelFile | string, options: RunOptions = {}): Promise<Outcome> {
  const { out, plugins = [], threads, merge, ...rest } = options;
  const engine = {
    name: "threads",
    services: {
      jobs: threadEngine(builtInPlugins, canTravel(options) ? threads : 1),
      memory: threadedMemory(threads),
    },
  };
  const source = await sourceOf(model, options);
  const settings = {
    ...rest,
    plugins: [...builtInPlugins, engine, ...plugins],
    merge: merge && (await Promise.all(merge.map(journalIn))),
  };
  if (out === undefined) return execute(source, settings);
  return withResultFolder(out, options.resume ?? false, (folder) => execute(source, { ...settings, folder }));
}

/** Says what `run` would do, without solving or writing anything. Throws `InputError` for bad input. */
export async function check(model: ModelFile | string, options: CheckOptions = {}): Promise<CheckResult> {
  return checkSource(await sourceOf(model, options), {
    ...options,
    plugins: [...builtInPlugins, ...(options.plugins ?? [])],
  });
}
