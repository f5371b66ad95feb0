import { didYouMean } from "../names.js";
import { isRecord, parseKeyPath, valueAt, withValue } from "./changes.js";

/** Any name may be added to these sections, so no schema would catch a misspelt one. */
const SECTIONS: Readonly<Record<string, string>> = {
  parameters: "parameter",
  define: "definition",
  species: "species",
};

/** A warning for each change from outside that adds a name which the rest of the model never uses. */
export function idleChanges(before: unknown, after: unknown, keys: readonly string[]): string[] {
  return keys.flatMap((key) => {
    const [section, name] = parseKeyPath(key).map(String);
    const known = valueAt(before, [section]);
    if (!Object.hasOwn(SECTIONS, section) || name === undefined || name.includes("(")) return [];
    if (valueAt(known, [name]) !== undefined || valueAt(after, [section, name]) === undefined) return [];
    // A kinetics has species of its own, which the file need not list.
    if (section === "species" && valueAt(after, ["kinetics"]) !== undefined) return [];
    const words = JSON.stringify(withValue(after, [section, name], null)).split(/\\.|[^\p{L}\p{M}\p{N}_]/u);
    if (words.includes(name)) return [];
    const hint = didYouMean(name, isRecord(known) ? Object.keys(known) : []);
    return [`Setting ${key} adds a new ${SECTIONS[section]}, which nothing else in the file uses.${hint}`];
  });
}
