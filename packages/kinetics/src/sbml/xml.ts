import { decodeText, InputError } from "@morphogen/core";
import { XMLParser, XMLValidator } from "fast-xml-parser";

/** A node as the parser gives it: one key for its tag, and `:@` for its attributes. */
type ParsedNode = Readonly<Record<string | symbol, unknown>>;

interface Source {
  readonly file: string;
  readonly text: string;
}

const START = XMLParser.getMetaDataSymbol() as unknown as symbol;
const SPECIAL_NUMBERS: Readonly<Record<string, number>> = { INF: Infinity, "-INF": -Infinity, NaN };

/** An element that knows its place in the file. Namespace prefixes of tags are dropped. */
export class XmlElement {
  readonly tag: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly XmlElement[];
  /** The pieces of text between its children. */
  readonly texts: readonly string[];
  private readonly start: number;

  constructor(
    node: ParsedNode,
    private readonly source: Source,
  ) {
    const key = Object.keys(node).find((name) => name !== ":@") ?? "";
    const content = node[key] as readonly ParsedNode[];
    this.tag = key.slice(key.indexOf(":") + 1);
    const attributes = Object.entries((node[":@"] ?? {}) as Record<string, string>);
    this.attributes = new Map(attributes.map(([name, value]) => [name.slice(1), value]));
    const isRemark = this.tag === "notes" || this.tag === "annotation";
    this.children = isRemark
      ? []
      : content.filter((part) => !("#text" in part)).map((part) => new XmlElement(part, source));
    this.texts = content.filter((part) => "#text" in part).map((part) => String(part["#text"]));
    this.start = (node[START] as { startIndex?: number } | undefined)?.startIndex ?? 0;
  }

  child(tag: string): XmlElement | undefined {
    return this.children.find((child) => child.tag === tag);
  }

  /** The entries of one of SBML's `listOf` elements. */
  list(tag: string): readonly XmlElement[] {
    return (
      this.child(tag)?.children.filter((entry) => entry.tag !== "notes" && entry.tag !== "annotation") ?? []
    );
  }

  required(attribute: string): string {
    return this.attributes.get(attribute) ?? this.refuse(`<${this.tag}> needs the attribute "${attribute}".`);
  }

  flag(attribute: string): boolean {
    const value = this.attributes.get(attribute) ?? "false";
    if (!["true", "1", "false", "0"].includes(value))
      this.refuse(`${attribute} must be true or false, not "${value}".`);
    return value === "true" || value === "1";
  }

  number(attribute: string): number | undefined {
    const text = this.attributes.get(attribute);
    return text === undefined ? undefined : this.parseNumber(text);
  }

  parseNumber(text: string): number {
    if (Object.hasOwn(SPECIAL_NUMBERS, text)) return SPECIAL_NUMBERS[text];
    if (!/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text))
      this.refuse(`"${text}" is not a number; write it like 1.5e-3.`);
    return Number(text);
  }

  refuse(message: string): never {
    const lines = this.source.text.slice(0, this.start).split("\n");
    const place = { file: this.source.file, line: lines.length, column: lines[lines.length - 1].length + 1 };
    throw new InputError(message, { place });
  }
}

/** Follows a declared code page, which older tools write. */
export function decodeXml(bytes: Uint8Array, file: string): string {
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/i.exec(String.fromCharCode(...bytes.subarray(0, 100)));
  return decodeText(bytes, file, declared?.[1]);
}

/** Gives the root element. */
export function parseXml(contents: string, file: string): XmlElement {
  const text = contents.replace(/\r\n?/g, "\n");
  if (text.includes("<!ENTITY")) {
    throw new InputError("The file defines XML entities, which SBML does not use. Remove its DOCTYPE.", {
      place: { file },
    });
  }
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    const { msg, line, col } = verdict.err;
    throw new InputError(`This is not well-formed XML: ${msg}`, { place: { file, line, column: col } });
  }
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    parseTagValue: false,
    ignorePiTags: true,
    captureMetaData: true,
    maxNestedTags: 500,
  });
  try {
    const nodes = parser.parse(text) as readonly ParsedNode[];
    return new XmlElement(nodes.filter((node) => !("#text" in node))[0], { file, text });
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new InputError(`The XML cannot be read: ${reason}`, { place: { file }, cause });
  }
}
