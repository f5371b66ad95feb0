import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { decodeText, InputError, type Plugin, type PluginLoader } from "@morphogen/core";
import type { Jiti } from "jiti";
import { pathFrom, similarFile } from "./files.js";
import { reasonOf } from "./system-errors.js";

const SCRIPT = /\.[cm]?[jt]s$/i;
/** Node imports only these, and only in lower case. */
const NATIVE = /\.[cm]?js$/;

/** jiti resolves names from any folder and compiles TypeScript, neither of which Node 20 can. */
async function jitiIn(folder: string): Promise<Jiti> {
  const { createJiti } = await import("jiti");
  return createJiti(join(folder, "model.yaml"), { interopDefault: false, fsCache: false });
}

async function locate(specifier: string, folder: string): Promise<string> {
  const path = pathFrom(folder, specifier);
  const isPath = specifier.startsWith(".") || isAbsolute(specifier);
  if (SCRIPT.test(specifier) && existsSync(path) && statSync(path).isFile()) return path;
  const found = (await jitiIn(folder)).esmResolve(specifier, { try: true });
  if (found?.startsWith("file:") && SCRIPT.test(found) && existsSync(fileURLToPath(found)))
    return fileURLToPath(found);
  if (existsSync(path)) {
    throw new InputError(
      `The plugin "${specifier}" is not a .mjs, .js or .ts file. Name the file that exports the plugin.`,
    );
  }
  if (isPath || SCRIPT.test(specifier)) {
    const hint = similarFile(path) || " Paths are relative to the model file.";
    throw new InputError(`Cannot find the plugin "${specifier}": there is no file ${path}.${hint}`);
  }
  throw new InputError(
    `Cannot find the plugin "${specifier}" from ${folder}. Install it there with "npm install ${specifier}", ` +
      "or give the path of a .mjs, .js or .ts file.",
  );
}

async function importFile(file: string, specifier: string): Promise<Record<string, unknown>> {
  try {
    const bytes = readFileSync(file);
    const isUtf16 = bytes.subarray(0, 4).includes(0);
    if (NATIVE.test(file) && !isUtf16)
      return (await import(pathToFileURL(file).href)) as Record<string, unknown>;
    const filename = file.replace(SCRIPT, (extension) => extension.toLowerCase());
    const jiti = await jitiIn(dirname(file));
    const options = { filename, async: true, forceTranspile: true };
    return (await jiti.evalModule(decodeText(bytes, file), options)) as Record<string, unknown>;
  } catch (cause) {
    const reason = reasonOf(cause)
      .split(/\n\s*(?:Require stack|at )/)[0]
      .replace(/\s+/g, " ")
      .trim()
      .replace(/\.$/, "");
    throw new InputError(`The plugin "${specifier}" failed while it was imported: ${reason}. Mend ${file}.`, {
      cause,
    });
  }
}

export const nodePluginLoader: PluginLoader = {
  async load(specifier, from) {
    const file = await locate(specifier, resolve(from === undefined ? "." : dirname(from)));
    const exported = (await importFile(file, specifier)).default;
    if (typeof exported !== "object" || exported === null || Array.isArray(exported)) {
      const found =
        exported === undefined ? "has no default export" : "has a default export that is not a plain object";
      throw new InputError(
        `The plugin "${specifier}" ${found}. End it with: export default { name: "...", kinetics: [...] };`,
      );
    }
    // The core checks its contents, as it does those of plugins given as objects.
    return exported as Plugin;
  },
};
