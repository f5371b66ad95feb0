import type * as z from "zod";
import { InputError, type KeyPath } from "../errors.js";
import { isRecord, valueAt, withValue } from "../source/changes.js";
import { suggestWord } from "./other-words.js";

type Issue = z.core.$ZodIssue;

/** Evaluates a formula that stands where a number is wanted. */
export type NumberReader = (text: string, path: KeyPath) => number;

const LONGEST_QUOTED = 200;

const TYPE_WORDS: Readonly<Record<string, string>> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "a mapping of keys",
  record: "a mapping of keys",
};

/** The keys of an object schema; none for any other. */
export function keysOf(schema: unknown): string[] {
  return isRecord(schema) && isRecord(schema.shape) ? Object.keys(schema.shape) : [];
}

/** Only here is the schema of an object at hand, and with it the keys that could have been meant. */
const describeUnknownKey: z.core.$ZodErrorMap = (issue) => {
  if (issue.code !== "unrecognized_keys") return undefined;
  const known = keysOf(issue.inst);
  return `Unknown key "${issue.keys[0]}".${known.length > 0 ? suggestWord(issue.keys[0], known) : " There are no options here."}`;
};

function isWrongKind(issue: Issue, value: unknown): boolean {
  if (issue.path.length > 0) return false;
  if (issue.code === "invalid_union") return issue.errors.every((branch) => isWrongKind(branch[0], value));
  if (issue.code === "invalid_value") return !issue.values.some((allowed) => typeof allowed === typeof value);
  return issue.code === "invalid_type";
}

function wantedBy(issue: Issue): string[] {
  if (issue.code === "invalid_union") return issue.errors.flatMap((branch) => wantedBy(branch[0]));
  if (issue.code === "invalid_value") return issue.values.map((value) => JSON.stringify(value));
  return issue.code === "invalid_type" ? [TYPE_WORDS[issue.expected] ?? issue.expected] : [];
}

/** Follows a union into the branch that the value was meant for. A misspelt key explains a missing one. */
function mostTelling(issues: readonly Issue[], data: unknown): Issue {
  const issue = issues.find((other) => other.code === "unrecognized_keys") ?? issues[0];
  if (issue.code !== "invalid_union") return issue;
  const value = valueAt(data, issue.path);
  if (typeof value === "string" && wantedBy(issue).includes(TYPE_WORDS.number)) return issue;
  const branch = issue.errors.find((errors) => !isWrongKind(errors[0], value));
  if (!branch) return issue;
  const inner = mostTelling(branch, value);
  return { ...inner, path: [...issue.path, ...inner.path] };
}

function describeValue(value: unknown): string {
  if (value === null) return "nothing";
  if (typeof value === "object") return Array.isArray(value) ? TYPE_WORDS.array : TYPE_WORDS.object;
  if (typeof value === "number")
    return Number.isFinite(value) ? String(value) : `${value}, which is not finite`;
  return JSON.stringify(value).slice(0, LONGEST_QUOTED);
}

/** Names the habit that may lie behind a text in the wrong place. */
function habitIn(value: unknown, wanted: string): string {
  if (Array.isArray(value) && wanted === TYPE_WORDS.object)
    return " Write each entry as name: …, without a dash.";
  if (typeof value !== "string") return "";
  if (/^[“„‘«]/.test(value)) return ' Use plain quotes ("), or none.';
  if (/^(yes|no|on|off)$/i.test(value)) return " For a switch, write true or false.";
  if (wanted.includes(TYPE_WORDS.object) && /[:=]/.test(value))
    return " Write each entry as key: value, with a space after the colon.";
  return wanted.includes(TYPE_WORDS.array) ? " Write a list as [a, b]." : "";
}

function messageFor(issue: Issue, value: unknown): string {
  const wanted = [...new Set(wantedBy(issue))].join(" or ");
  if (wanted !== "" && value === undefined)
    return `The key "${String(issue.path.at(-1))}" is missing; it takes ${wanted}.`;
  if (issue.code === "invalid_value" && typeof value === "string") {
    return `Unknown value "${value}".${suggestWord(value, issue.values.map(String))}${habitIn(value, wanted)}`;
  }
  if (wanted !== "") return `Expected ${wanted}, but found ${describeValue(value)}.${habitIn(value, wanted)}`;
  if ((issue.code === "too_small" || issue.code === "too_big") && issue.message.startsWith("Too ")) {
    const small = issue.code === "too_small";
    const relation =
      issue.inclusive === false ? (small ? "more than" : "less than") : small ? "at least" : "at most";
    const bound = `${issue.exact ? "exactly" : relation} ${small ? issue.minimum : issue.maximum}`;
    if (Array.isArray(value)) return `Expected ${bound} entries, but found ${value.length}.`;
    if (typeof value === "number") return `Expected ${bound}, but found ${value}.`;
  }
  return issue.message;
}

/** Checks the part of a model file at `path`, and throws one `InputError` for its most telling fault. */
export function checkAgainst<Value>(
  schema: z.ZodType<Value>,
  given: unknown,
  path: KeyPath,
  readNumber?: NumberReader,
): Value {
  for (let data = given; ;) {
    // Most schemas parse once, so compiling them would cost more than it saves.
    const result = schema.safeParse(data, { error: describeUnknownKey, jitless: true });
    if (result.success) return result.data;

    const issue = mostTelling(result.error.issues, data);
    const within = issue.path.map((key) => (typeof key === "number" ? key : String(key)));
    const value = valueAt(data, within);
    const wantsNumber = wantedBy(issue).some((word) => word === TYPE_WORDS.number || word === TYPE_WORDS.int);
    if (readNumber && wantsNumber && typeof value === "string") {
      data = withValue(data, within, readNumber(value, [...path, ...within]));
    } else if (issue.code === "unrecognized_keys") {
      throw new InputError(issue.message, { path: [...path, ...within, issue.keys[0]] });
    } else {
      throw new InputError(messageFor(issue, value), { path: [...path, ...within], offset: 0 });
    }
  }
}
