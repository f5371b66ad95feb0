import type { Elements } from "./elements.js";
import { GmshInput } from "./gmsh-input.js";
import { gmsh2Sections } from "./gmsh2.js";
import { gmsh4Sections } from "./gmsh4.js";
import { Scanner } from "./scanner.js";

export function readGmsh(bytes: Uint8Array, file: string): Elements {
  const scanner = new Scanner(bytes, file);
  let first = scanner.word("$MeshFormat");
  for (; first === "$Comments"; first = scanner.word("$MeshFormat")) skipSection(scanner, first);
  if (first !== "$MeshFormat") throw scanner.unexpected("$MeshFormat, which begins a Gmsh mesh", first);
  const { input, version } = readFormat(scanner);
  const sections = new Map(version < 3 ? gmsh2Sections(input) : gmsh4Sections(input));
  sections.set("$PhysicalNames", () => readNames(input));
  while (!scanner.atEnd()) {
    const section = scanner.word("a section");
    if (!section.startsWith("$")) throw scanner.unexpected("a section such as $Nodes", section);
    const read = sections.get(section);
    if (!read) {
      skipSection(scanner, section);
      continue;
    }
    scanner.line();
    read();
    scanner.expect(`$End${section.slice(1)}`);
  }
  if (input.elements.shapes.length === 0) throw scanner.truncated("$Elements");
  return input.elements;
}

function readFormat(scanner: Scanner): { input: GmshInput; version: number } {
  const version = scanner.number("the version of the format");
  if (Math.floor(version) !== 2 && version !== 4.1) {
    throw scanner.error(`Gmsh format ${version} is not supported. Save the mesh in format 4.1 or 2.2.`);
  }
  const binary = scanner.integer("0 for text or 1 for binary") !== 0;
  const size = scanner.integer("the size of a number");
  if (binary) {
    if (size !== 8 && !(size === 4 && version === 4.1)) throw scanner.unexpected("the size 8", String(size));
    scanner.line();
    scanner.binaryFrom = scanner.position;
    scanner.littleEndian = scanner.binary("Int32", "the byte order") === 1;
  }
  scanner.expect("$EndMeshFormat");
  return { input: new GmshInput(scanner, binary, size === 4 ? "Uint32" : "Uint64"), version };
}

function readNames(input: GmshInput): void {
  const { scanner, elements } = input;
  for (let left = input.textCount("names"); left > 0; left--) {
    const dimension = scanner.integer("a dimension");
    if (dimension < 0 || dimension > 3)
      throw scanner.unexpected("a dimension from 0 to 3", String(dimension));
    const group = scanner.integer("the number of a group");
    elements.groupNames[dimension].set(group, scanner.line().replace(/^"(.*)"$/, "$1"));
  }
}

function skipSection(scanner: Scanner, section: string): void {
  const closing = `$End${section.slice(1)}`;
  const end = scanner.indexOf(closing);
  if (end < 0) throw scanner.error(`The section ${section} has no ${closing}. The file is cut short.`);
  scanner.position = end + closing.length;
}
