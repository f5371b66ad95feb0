// Changes one key of a model's text, and leaves the rest as its author laid it out.
import { type Json, type KeyPath, tidyText } from "@morphogen/core";
import { isMap, isNode, isScalar, isSeq, type Pair, parseDocument, stringify, type YAMLMap } from "yaml";

function inFlow(value: Json): string {
  if (typeof value === "string")
    return /^[A-Za-z][\w.-]*$/.test(value) ? stringify(value).trim() : JSON.stringify(value);
  if (typeof value !== "object" || value === null || Array.isArray(value)) return JSON.stringify(value);
  const pairs = Object.entries(value).map(([key, entry]) => `${inFlow(key)}: ${inFlow(entry)}`);
  return `{ ${pairs.join(", ")} }`;
}

const nested = (path: KeyPath, value: Json): Json =>
  path.reduceRight<Json>((inner, key) => ({ [key]: inner }), value);

const splice = (text: string, from: number, to: number, insert: string): string =>
  text.slice(0, from) + insert + text.slice(to);

const startOf = (node: unknown): number => (isNode(node) ? (node.range?.[0] ?? 0) : 0);

/** A block ends with its line break, which belongs to neither it nor what follows. */
const endOf = (text: string, node: unknown): number =>
  text.slice(0, isNode(node) ? node.range?.[1] : 0).trimEnd().length;

const endOfPair = (text: string, { key, value }: Pair): number =>
  Math.max(endOf(text, key), endOf(text, value));
const lineStart = (text: string, at: number): number => text.slice(0, at).lastIndexOf("\n") + 1;
const lineEnd = (text: string, at: number): number => `${text}\n`.indexOf("\n", at);

function withPair(text: string, map: YAMLMap, key: string, value: Json): string {
  const entry = `${inFlow(key)}: ${inFlow(value)}`;
  const last = map.items.at(-1);
  if (!last) return splice(text, startOf(map), endOf(text, map), `{ ${entry} }`);
  const end = endOfPair(text, last);
  if (map.flow) return splice(text, end, end, `, ${entry}`);
  const indent = " ".repeat(startOf(last.key) - lineStart(text, startOf(last.key)));
  return splice(text, lineEnd(text, end), lineEnd(text, end), `\n${indent}${entry}`);
}

function withoutPair(text: string, map: YAMLMap, index: number): string {
  const [from, to] = [startOf(map.items[index].key), endOfPair(text, map.items[index])];
  if (!map.flow) return splice(text, lineStart(text, from), lineEnd(text, to) + 1, "");
  if (index > 0) return splice(text, endOfPair(text, map.items[index - 1]), to, "");
  return splice(text, from, map.items.length > 1 ? startOf(map.items[1].key) : to, "");
}

function replaced(text: string, node: unknown, value: Json): string {
  // A block starts on the line after its key, and an empty value right at the colon.
  const isBlock = (isMap(node) || isSeq(node)) && !node.flow;
  const before = text.slice(0, startOf(node));
  const from = isBlock && /:\s*$/.test(before) ? before.trimEnd().length : before.length;
  const gap = text[from - 1] === ":" ? " " : "";
  return splice(text, from, Math.max(from, endOf(text, node)), gap + inFlow(value));
}

function edited(text: string, node: unknown, path: KeyPath, value: Json): string | undefined {
  if (path.length === 0) return replaced(text, node, value);
  const [key, ...rest] = path;
  if (isSeq(node)) return edited(text, node.items[Number(key)], rest, value);
  if (isMap(node)) {
    const index = node.items.findIndex(
      (pair) => isScalar(pair.key) && String(pair.key.value) === String(key),
    );
    if (index < 0) return value === null ? text : withPair(text, node, String(key), nested(rest, value));
    if (value === null && rest.length === 0) return withoutPair(text, node, index);
    return edited(text, node.items[index].value, rest, value);
  }
  if (!isScalar(node)) return undefined;
  if (value === null) return text;
  // A slot that is given by name alone is short for { type: name }.
  const type: Json = typeof node.value === "string" ? { type: node.value } : {};
  return replaced(text, node, { ...type, [key]: nested(rest, value) });
}

/** `null` removes the key. Gives nothing if the text is not sound YAML, or the key lies behind an alias. */
export function setKey(original: string, path: KeyPath, value: Json): string | undefined {
  const text = tidyText(original);
  const document = parseDocument(text);
  if (document.errors.length > 0) return undefined;
  const result = edited(text, document.contents, path, value);
  return result !== undefined && parseDocument(result).errors.length === 0 ? result : undefined;
}
