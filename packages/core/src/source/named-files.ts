import type { KeyPath } from "../errors.js";

/** The keys under which the built-in parts take a path. */
const FILE_KEYS: readonly string[] = ["path", "file", "data"];
/** Under these the keys are names that the model has chosen. */
const OWN_NAMES: readonly string[] = ["parameters", "define", "report", "regions", "observe"];
/** An alias can make the data circular. */
const DEEPEST = 8;

/** The files that a model names, with the key of each. The model need not be sound. */
export function namedFiles(data: unknown, path: KeyPath = []): { key: KeyPath; file: string }[] {
  if (typeof data !== "object" || data === null || path.length > DEEPEST) return [];
  return Object.entries(data).flatMap(([name, value]: [string, unknown]) => {
    const key = [...path, name];
    if (typeof value === "string") return FILE_KEYS.includes(name) ? [{ key, file: value }] : [];
    return OWN_NAMES.includes(name) ? [] : namedFiles(value, key);
  });
}
