import { InputError, type KeyPath } from "../errors.js";
import { isRecord } from "../source/changes.js";
import { checkAgainst } from "./check.js";
import { modelFileSchema } from "./model-file.js";

const DEEPEST = 32;
const MOST_KEYS = 10_000;

function checkTree(node: unknown, path: KeyPath): void {
  if (typeof node !== "object" || node === null) return;
  if (path.length > DEEPEST) {
    throw new InputError(`Lists and mappings are nested more than ${DEEPEST} deep here.`, {
      path: path.slice(0, 3),
    });
  }
  const entries = Object.entries(node);
  if (isRecord(node) && entries.length > MOST_KEYS)
    throw new InputError(`This has ${entries.length} keys, and the limit is ${MOST_KEYS}.`, { path });
  for (const [key, value] of entries) {
    // The schemas would pass over it in silence.
    if (key === "__proto__")
      throw new InputError('"__proto__" cannot be a name. Choose another.', { path: [...path, key] });
    checkTree(value, [...path, key]);
  }
}

/** Keys that are spelt wrongly at the top are found first, since they explain what is then missing. */
export function checkOutline(data: unknown): void {
  if (!isRecord(data))
    throw new InputError('A model file is a mapping with keys such as "species" and "time".', { path: [] });
  checkAgainst(modelFileSchema, Object.fromEntries(Object.keys(data).map((key) => [key, undefined])), []);
  if (typeof data.format === "number" && data.format > 1) {
    throw new InputError(`This file has format ${data.format}, which needs a newer Morphogen.`, {
      path: ["format"],
    });
  }
  checkTree(data, []);
}
