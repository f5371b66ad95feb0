import { Elements } from "./elements.js";
import { byteLengthOf, Scanner, type BinaryType } from "./scanner.js";

const TYPES = new Map<string, BinaryType>(
  (
    [
      ["char", "Int8"],
      ["uchar", "Uint8"],
      ["short", "Int16"],
      ["ushort", "Uint16"],
      ["int", "Int32"],
      ["uint", "Uint32"],
      ["float", "Float32"],
      ["double", "Float64"],
    ] as const
  ).flatMap(([name, type]) => [
    [name, type],
    [type.toLowerCase(), type],
  ]),
);
const AXES = ["x", "y", "z"];
const NORMAL = ["nx", "ny", "nz"];

interface Property {
  readonly name: string;
  readonly type: BinaryType;
  /** Set for a list. */
  readonly countType?: BinaryType;
}

interface Table {
  readonly name: string;
  readonly rows: number;
  readonly properties: Property[];
}

function readHeader(scanner: Scanner): Table[] {
  const type = (word = scanner.word("a type")): BinaryType => {
    const found = TYPES.get(word);
    if (!found) throw scanner.unexpected("a type such as float or int", word);
    return found;
  };
  scanner.expect("ply");
  const tables: Table[] = [];
  let format = "ascii";
  for (let keyword; (keyword = scanner.word("end_header")) !== "end_header"; scanner.line()) {
    if (keyword === "format") {
      format = scanner.word("a format");
      if (!/^(ascii|binary_(little|big)_endian)$/.test(format))
        throw scanner.unexpected("ascii or binary", format);
    } else if (keyword === "element") {
      const name = scanner.word("a name");
      tables.push({ name, rows: scanner.fits(scanner.integer("a count"), `${name} rows`), properties: [] });
    } else if (keyword === "property" && tables.length > 0) {
      const word = scanner.word("a type");
      const types = word === "list" ? { countType: type(), type: type() } : { type: type(word) };
      tables[tables.length - 1].properties.push({ ...types, name: scanner.word("a name") });
    } else if (keyword !== "comment" && keyword !== "obj_info") {
      throw scanner.unexpected("element, property or end_header", keyword);
    }
  }
  scanner.line();
  if (format !== "ascii") scanner.binaryFrom = scanner.position;
  scanner.littleEndian = format !== "binary_big_endian";
  return tables;
}

/** Stanford PLY, as text or binary: the positions and normals of `vertex` and the index lists of `face`. */
export function readPly(bytes: Uint8Array, file: string): Elements {
  const scanner = new Scanner(bytes, file);
  const elements = new Elements(scanner);
  const tables = readHeader(scanner);
  const vertices = tables.filter(({ name }) => name === "vertex");
  const has = (axis: string): boolean => vertices[0].properties.some(({ name }) => name === axis);
  if (vertices.length !== 1 || !has("x") || !has("y")) {
    throw scanner.error('The header needs one "element vertex", with the properties x, y and z.', 0);
  }
  // A mesh has no use for normals, so it is not refused for broken ones.
  const hasNormals = NORMAL.every(has) && !tables.some(({ name, rows }) => name === "face" && rows > 0);
  const binary = scanner.binaryFrom < Infinity;
  const read = (type: BinaryType, what: string): number =>
    binary ? scanner.binary(type, what) : scanner.number(what);
  const skip = (type: BinaryType): void => {
    if (binary) scanner.position += byteLengthOf(type);
    else scanner.word("a value");
  };

  function readRow(table: Table): void {
    const point = [0, 0, 0];
    const normal = [0, 0, 0];
    for (const { name, type, countType } of table.properties) {
      if (!countType) {
        if (table.name === "vertex" && AXES.includes(name))
          point[AXES.indexOf(name)] = read(type, "a coordinate");
        else if (table.name === "vertex" && hasNormals && NORMAL.includes(name))
          normal[NORMAL.indexOf(name)] = read(type, "a normal");
        else skip(type);
        continue;
      }
      const count = scanner.fits(read(countType, "the length of a list"), "entries in a list");
      const corners = table.name === "face" && /^vertex_ind(ex|ices)$/.test(name);
      if (corners) elements.beginPolygon(count, scanner.start);
      for (let entry = 0; entry < count; entry++) {
        if (corners) elements.addNode(read(type, "a vertex index"), vertices[0].rows);
        else skip(type);
      }
    }
    if (scanner.position > scanner.bytes.length) throw scanner.truncated(`the rest of a ${table.name}`);
    if (!binary && !scanner.atLineEnd())
      throw scanner.unexpected(`the end of a ${table.name}`, scanner.word("more"));
    if (table.name === "vertex") elements.points.push(...point);
    if (table.name === "vertex" && hasNormals) elements.normals.push(...normal);
  }

  for (const table of tables) for (let row = 0; row < table.rows; row++) readRow(table);
  if (!scanner.atEnd())
    throw scanner.error("The file holds more than its header declares.", scanner.position);
  return elements;
}
