import { type KeyPath, peekAtModel } from "@morphogen/core";
import { entriesOf, slotName, valueAt } from "./reading.js";
import { keysAt, type Offer, type Schema, schemasAt, wordsAt } from "./schema.js";

/** Stands in for the word at the cursor, so that the parser can say where that is. */
const MARK = "\u{1F4CD}";
const DEEPEST = 12;

export interface Suggestions {
  /** Where the word that they replace begins. */
  readonly from: number;
  readonly areKeys: boolean;
  readonly offers: readonly Offer[];
}

function findMark(data: unknown, path: KeyPath): { path: KeyPath; isKey: boolean } | undefined {
  if (typeof data === "string") return data.includes(MARK) ? { path, isKey: false } : undefined;
  for (const [key, value] of path.length < DEEPEST ? entriesOf(data) : []) {
    if (key.includes(MARK)) return { path, isKey: true };
    const found = findMark(value, [...path, Array.isArray(data) ? Number(key) : key]);
    if (found) return found;
  }
  return undefined;
}

/** The model's own names, and the parameters of its kinetics. */
function namesForFormulas(root: Schema, data: unknown): Offer[] {
  const roles = { species: "a species", parameters: "a parameter", define: "a definition" };
  const own = Object.entries(roles).flatMap(([section, description]) =>
    entriesOf(valueAt(data, [section])).map(([key]) => ({ name: key.split("(")[0], description })),
  );
  const type = slotName(data, ["kinetics"]);
  const kinetics = schemasAt(root, ["kinetics"]).find(({ properties }) => properties?.type?.const === type);
  const borrowed = Object.entries(kinetics?.properties ?? {}).filter(([, schema]) => "default" in schema);
  return [...own, ...borrowed.map(([name]) => ({ name, description: `a parameter of ${type}` }))];
}

/** What may be typed at a place in a model's text. */
export function suggest(root: Schema, text: string, cursor: number): Suggestions | undefined {
  const line = text.slice(text.slice(0, cursor).lastIndexOf("\n") + 1, cursor);
  const wordStart = cursor - (/(?:\p{L}[\p{L}\p{N}_-]*)?$/u.exec(line)?.[0].length ?? 0);
  const after = text.slice(cursor).replace(/^[\p{L}\p{N}_]*/u, "");
  const opensKey =
    /^\s*(- )?$/.test(line.slice(0, line.length - (cursor - wordStart))) && !/^ *:/.test(after);
  const data = peekAtModel(text.slice(0, wordStart) + MARK + (opensKey ? ": " : "") + after);
  const place = findMark(data, []);
  if (!place) return undefined;
  const { path, isKey } = place;
  if (isKey) return { from: wordStart, areKeys: !/^ *:/.test(after), offers: keysAt(root, path, data) };
  const words = wordsAt(root, path, data);
  if (words.length > 0) return { from: wordStart, areKeys: false, offers: words };
  const takesNumber = ({ type }: Schema): boolean => [type].flat().includes("number");
  if (!schemasAt(root, path, data).some(takesNumber) || path[0] === "title") return undefined;
  // In a formula a hyphen is a minus.
  const from = wordStart + text.slice(wordStart, cursor).lastIndexOf("-") + 1;
  return { from, areKeys: false, offers: namesForFormulas(root, data) };
}
