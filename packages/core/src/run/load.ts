import * as z from "zod";
import { checkPlugin } from "../container/check-plugin.js";
import { createScope, type Scope, type ScopeOptions } from "../container/scope.js";
import type { Json, Plugin } from "../contracts/index.js";
import { InputError } from "../errors.js";
import { resolveProblem } from "../resolve/problem.js";
import { checkAgainst } from "../schema/check.js";
import { namesSchema } from "../schema/model-file.js";
import { checkOutline } from "../schema/outline.js";
import { applyChanges, parseKeyPath, valueAt } from "../source/changes.js";
import { readDocument, type ModelDocument, type ModelSource } from "../source/document.js";
import { atKey, refusalAt } from "../source/format-error.js";
import { idleChanges } from "../source/idle-changes.js";
import type { Loaded } from "./session.js";

export interface LoadOptions extends ScopeOptions {
  /** Changes to the model by key, such as `{ "time.end": 2 }`. `null` removes a key. */
  readonly set?: Readonly<Record<string, Json>>;
}

async function scopeOf(data: unknown, file: string | undefined, options: ScopeOptions): Promise<Scope> {
  checkOutline(data);
  const specifiers = checkAgainst(z.object({ plugins: namesSchema.shape.plugins }), data, []).plugins;
  const base = createScope(options);
  if (specifiers.length === 0) return base;

  const loaded: Plugin[] = [];
  for (const [index, specifier] of specifiers.entries()) {
    await atKey(["plugins", index], async () => {
      const plugin: unknown = await base.services.pluginLoader.load(specifier, file);
      checkPlugin(plugin, `What "${specifier}" exports`);
      loaded.push(plugin);
    });
  }
  return atKey(["plugins"], () => createScope({ ...options, plugins: [...options.plugins, ...loaded] }));
}

/** Gives a refusal its line and column, unless the key at fault was set from outside the file. */
function placed(error: unknown, document: ModelDocument, options: LoadOptions): unknown {
  const refusal = InputError.is(error) ? error : refusalAt(error, ["domain"]);
  if (!InputError.is(refusal) || refusal.details.place || !refusal.details.path) return refusal;
  const { path } = refusal.details;
  const wasSet = Object.keys(options.set ?? {}).some((key) =>
    // A fault above the key that was set is the setting's too, if the file has nothing there.
    parseKeyPath(key).every(
      (part, at) =>
        part === String(path[at]) || (at >= path.length && valueAt(document.data, path) === undefined),
    ),
  );
  return new InputError(refusal.message, {
    ...refusal.details,
    place: wasSet ? { file: "--set" } : document.locate(refusal.details),
  });
}

async function withDocument<Result>(
  source: ModelSource,
  options: LoadOptions,
  work: (scope: Scope, data: unknown) => Promise<Result>,
): Promise<Result> {
  const document = readDocument(source);
  try {
    const data = applyChanges(document.data, options.set ?? {});
    const scope = await scopeOf(data, source.file, options);
    for (const warning of idleChanges(document.data, data, Object.keys(options.set ?? {})))
      scope.services.logger.warn(warning);
    return await work(scope, data);
  } catch (error) {
    throw placed(error, document, options);
  }
}

/** Resolves a model and hands it to `work`. Whatever either refuses is placed in the model's text. */
export function withModel<Result>(
  source: ModelSource,
  options: LoadOptions,
  work: (loaded: Loaded) => Promise<Result>,
): Promise<Result> {
  const { file } = source;
  return withDocument(source, options, async (scope, data) =>
    work({
      scope,
      data,
      file,
      surroundings: { plugins: options.plugins, services: options.services },
      problem: await resolveProblem(scope, data, file),
    }),
  );
}

/** The scope that a model would run in, with its own plugins loaded. The rest of the model is not checked. */
export function scopeFor(source: ModelSource, options: LoadOptions): Promise<Scope> {
  return withDocument(source, options, (scope) => Promise.resolve(scope));
}
