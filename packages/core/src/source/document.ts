import type { FilePlace } from "@morphogen/mesh";
import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type Document,
  type Node,
} from "yaml";
import { InputError, type InputErrorDetails } from "../errors.js";
import type { ModelFile } from "../schema/model-file.js";
import { isRecord } from "./changes.js";
import { tidyText, YAML_OPTIONS } from "./peek.js";
import { describeYamlFault } from "./yaml-faults.js";
import { findTrap } from "./yaml-traps.js";

/** A model as YAML or JSON text, or as an object. Paths in it are relative to `file`. */
export type ModelSource = { readonly file?: string } & (
  { readonly text: string } | { readonly description: ModelFile }
);

/** A model file's data, and the way back from a key to its place in the text. */
export interface ModelDocument {
  readonly data: unknown;
  readonly file?: string;
  locate(details: InputErrorDetails): FilePlace | undefined;
}

const MAXIMUM_LENGTH = 2_000_000;
const MAXIMUM_ALIASES = 1000;

/** The character offset of a key, or of a place within its value. A missing key is placed at its parent. */
function offsetOf(document: Document, { path = [], offset }: InputErrorDetails): number {
  let node: unknown = document.contents;
  let start = isNode(node) ? (node.range?.[0] ?? 0) : 0;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key))
      : undefined;
    const child = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const marker = (pair?.key ?? child) as Node | undefined;
    if (!marker?.range) return start;
    [node, start] = [child, marker.range[0]];
  }
  if (offset === undefined || !isScalar(node) || !node.range) return start;
  const quote = node.type === "PLAIN" ? 0 : 1;
  return Math.min(node.range[0] + quote + offset, node.range[1]);
}

/** A section whose lines are all commented out is no fault. An empty `time` or `domain` would change the problem. */
function withoutEmptySections(data: unknown): unknown {
  const optional = ["title", "plugins", "parameters", "define", "exchanges", "report", "expect", "output"];
  return isRecord(data)
    ? Object.fromEntries(
        Object.entries(data).filter(([key, value]) => value !== null || !optional.includes(key)),
      )
    : data;
}

function parseText(original: string, file: string | undefined): ModelDocument {
  const name = file ?? "model";
  if (original.length > MAXIMUM_LENGTH) {
    throw new InputError(`A model file may have ${MAXIMUM_LENGTH} characters at most.`, {
      place: { file: name },
    });
  }
  const text = tidyText(original);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, {
    ...YAML_OPTIONS,
    lineCounter,
    prettyErrors: false,
    logLevel: "error",
  });
  const placeAt = (offset: number): FilePlace => {
    const { line, col } = lineCounter.linePos(offset);
    return { file: name, line, column: col };
  };

  const fault = document.errors.at(0) ?? document.warnings.at(0);
  const trap =
    fault?.code === "RESOURCE_EXHAUSTION" || text.startsWith("{\\rtf") ? undefined : findTrap(document, text);
  if (trap) throw new InputError(trap.message, { place: placeAt(trap.offset) });
  if (fault) throw new InputError(describeYamlFault(fault, text), { place: placeAt(fault.pos[0]) });
  try {
    const data: unknown = document.toJS({ maxAliasCount: MAXIMUM_ALIASES });
    // An alias inside its own anchor makes a cycle, which cannot be serialised.
    let values = 0;
    JSON.stringify(data, (_, value: unknown) => {
      if ((values += typeof value === "string" ? 1 + value.length : 1) > MAXIMUM_LENGTH)
        throw new RangeError("Too long");
      return value;
    });
    return {
      data: withoutEmptySections(data),
      file,
      locate: (details) => placeAt(offsetOf(document, details)),
    };
  } catch (cause) {
    const message =
      "An alias (*name) is undefined, circular or expands too far. Quote a value that starts with *.";
    throw new InputError(message, { place: { file: name }, cause });
  }
}

export function readDocument(source: ModelSource): ModelDocument {
  if ("text" in source) return parseText(source.text, source.file);
  return { data: source.description, file: source.file, locate: () => undefined };
}
