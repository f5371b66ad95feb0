import { XMLParser, XMLValidator } from "fast-xml-parser";
import type { Scanner } from "./scanner.js";

export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly XmlElement[];
  readonly text: string;
  /** Its byte offset in the file. */
  readonly place: number;
}

export interface VtkDocument {
  readonly root: XmlElement;
  /** What follows the underscore in `AppendedData`. */
  readonly appended?: { readonly base64: boolean; readonly bytes: Uint8Array };
}

/** fast-xml-parser's ordered output: one key for the tag's children or the text, and one for attributes. */
type ParsedNode = Record<string | symbol, unknown>;

const metadata = XMLParser.getMetaDataSymbol() as unknown as symbol;
// One character for each byte, so that positions in the text are positions in the file.
const bytewise = new TextDecoder("latin1");
const BYTE_OF_CHARACTER = new Map(
  Array.from({ length: 256 }, (_, byte) => [bytewise.decode(Uint8Array.of(byte)), byte]),
);
const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

function attributeText(raw: string): string {
  const bytes = Uint8Array.from(raw, (character) => BYTE_OF_CHARACTER.get(character) ?? 0);
  return new TextDecoder()
    .decode(bytes)
    .replace(/&(lt|gt|amp|quot|apos);/g, (_, name: string) => ENTITIES[name]);
}

function elementsOf(nodes: readonly ParsedNode[]): XmlElement[] {
  return nodes.flatMap((node) => {
    const name = Object.keys(node).find((key) => key !== ":@") ?? "";
    const content = node[name];
    if (!Array.isArray(content)) return [];
    const children = content as ParsedNode[];
    const attributes = Object.entries((node[":@"] ?? {}) as Record<string, string>);
    return {
      name,
      attributes: Object.fromEntries(attributes.map(([key, raw]) => [key, attributeText(raw)])),
      children: elementsOf(children),
      text: children.map((child) => (child["#text"] as string | undefined) ?? "").join(" "),
      place: (node[metadata] as { startIndex?: number } | undefined)?.startIndex ?? 0,
    };
  });
}

/** Parses a VTK XML file. Appended data is cut off first, since raw bytes are not XML. */
export function parseVtkXml(scanner: Scanner): VtkDocument {
  const { bytes } = scanner;
  const cut = scanner.indexOf("<AppendedData");
  // The parser would shorten each Windows line end, and so shift every position after it.
  const head = bytewise.decode(cut < 0 ? bytes : bytes.subarray(0, cut)).replaceAll("\r", " ");
  const text = cut < 0 ? head : `${head}</VTKFile>`;
  if (text.includes("<!DOCTYPE"))
    throw scanner.error("A VTK file has no DOCTYPE. Remove it.", text.indexOf("<!DOCTYPE"));
  const verdict = XMLValidator.validate(text.trimStart());
  if (verdict !== true) {
    const before = text
      .split("\n", verdict.err.line - 1)
      .reduce((length, line) => length + line.length + 1, 0);
    const closed = /<\/VTKFile>\s*$/.test(text);
    throw closed || !text.includes("<VTKFile")
      ? scanner.error(
          `This is not well-formed XML: ${verdict.err.msg.slice(0, 200)}`,
          before + (verdict.err.col || 1) - 1,
        )
      : scanner.truncated("</VTKFile>");
  }
  const root = parse(text, scanner).find(({ name }) => name === "VTKFile");
  if (!root) throw scanner.error("Expected <VTKFile>, which begins a VTK XML file.", 0);
  if (cut < 0) return { root };
  const underscore = bytes.indexOf("_".charCodeAt(0), cut);
  if (underscore < 0) throw scanner.truncated("the appended data");
  const base64 = bytewise.decode(bytes.subarray(cut, underscore)).includes("base64");
  return { root, appended: { base64, bytes: bytes.subarray(underscore + 1) } };
}

function parse(text: string, scanner: Scanner): XmlElement[] {
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    parseTagValue: false,
    processEntities: false,
    captureMetaData: true,
  });
  try {
    return elementsOf(parser.parse(text) as ParsedNode[]);
  } catch (error) {
    throw scanner.error(`This is not well-formed XML: ${(error as Error).message}`, 0);
  }
}
