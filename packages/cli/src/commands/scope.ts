import { type Scope, scopeFor } from "@morphogen/core";
import { builtInPlugins, sourceOf } from "../library.js";
import { nodePluginLoader } from "../services/plugin-loader.js";

/** The built-in plugins, those named on the command line, and those of a model file. */
export async function scopeWith(file: string | undefined, names: readonly string[] = []): Promise<Scope> {
  const plugins = [...builtInPlugins];
  for (const name of names) plugins.push(await nodePluginLoader.load(name));
  return scopeFor(await sourceOf(file ?? {}), { plugins });
}
