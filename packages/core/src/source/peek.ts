// A look at a model that need not be sound, for tools that must work while it is half typed.
import { parseDocument } from "yaml";
import type { KeyPath } from "../errors.js";

/** The keys under which the built-in parts take a path. */
const FILE_KEYS: readonly string[] = ["path", "file", "data"];
/** Under these the keys are names that the model has chosen. */
const OWN_NAMES: readonly string[] = ["parameters", "define", "report", "regions", "observe"];
/** An alias can make the data circular. */
const DEEPEST = 8;

/** YAML 1.2 whatever the file declares, in which `no` is a name and `010` is ten. `findTrap` sees to repeated keys. */
export const YAML_OPTIONS = { schema: "core", merge: true, stringKeys: true, uniqueKeys: false } as const;

/** Text pasted from a page may be indented with no-break or unseen spaces, which YAML would take for part of a key. */
export function tidyText(text: string): string {
  return text
    .replace(/[\ufeff\u200b\u00ad]/g, "")
    .replace(/\r\n?/g, "\n")
    .replace(/\p{Zs}/gu, " ");
}

/** As much of a model's data as can be made out. */
export function peekAtModel(text: string): unknown {
  try {
    return parseDocument(tidyText(text), { ...YAML_OPTIONS, logLevel: "silent" }).toJS();
  } catch {
    return undefined;
  }
}

/** The files that a model's data name, with the key of each. */
export function namedFiles(data: unknown, path: KeyPath = []): { key: KeyPath; file: string }[] {
  if (typeof data !== "object" || data === null || path.length > DEEPEST) return [];
  return Object.entries(data).flatMap(([name, value]: [string, unknown]) => {
    const key = [...path, name];
    if (typeof value === "string") return FILE_KEYS.includes(name) ? [{ key, file: value }] : [];
    return OWN_NAMES.includes(name) ? [] : namedFiles(value, key);
  });
}
