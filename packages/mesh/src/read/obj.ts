import { Elements } from "./elements.js";
import { Scanner } from "./scanner.js";
import { LINE } from "./shapes.js";

/** Statements that do not alter the shape. */
const PASSED_OVER = new Set(
  "vt vn vp s p mg mtllib usemtl maplib usemap lod bevel c_interp d_interp shadow_obj trace_obj".split(" "),
);

/** Wavefront OBJ. Objects and groups become regions. */
export function readObj(bytes: Uint8Array, file: string): Elements {
  const scanner = new Scanner(bytes, file);
  scanner.comments = true;
  const elements = new Elements(scanner);
  const names = { o: [] as string[], g: [] as string[] };
  let groups: number[][] = [];

  function restOfStatement(visit: (word: string) => void): void {
    while (!scanner.atLineEnd()) {
      const word = scanner.word("a value");
      if (word === "\\") scanner.line();
      else visit(word);
    }
  }

  function readVertexList(): number[] {
    const vertices: number[] = [];
    restOfStatement((word) => {
      if (!/^-?\d+(\/|$)/.test(word)) throw scanner.unexpected("a vertex index", word);
      const index = parseInt(word, 10);
      const vertex = index < 0 ? elements.nodeCount + index : index - 1;
      if (vertex < 0 || vertex >= elements.nodeCount) {
        throw scanner.error(
          `The vertex index ${index} is out of range: the file has 1 to ${elements.nodeCount} so far.`,
        );
      }
      vertices.push(vertex);
    });
    return vertices;
  }

  while (!scanner.atEnd()) {
    const keyword = scanner.word("a statement");
    const place = scanner.start;
    if (keyword === "v") {
      for (let axis = 0; axis < 3; axis++)
        elements.points.push(scanner.onLine("a coordinate").number("a coordinate"));
      scanner.line();
    } else if (keyword === "f") {
      const corners = readVertexList();
      elements.beginPolygon(corners.length, place, groups[2]);
      elements.nodes.push(...corners);
    } else if (keyword === "l") {
      const chain = readVertexList();
      for (let link = 1; link < chain.length; link++) {
        elements.begin(LINE, place, groups[1]);
        elements.nodes.push(chain[link - 1], chain[link]);
      }
    } else if (keyword === "o" || keyword === "g") {
      const text = scanner.line().replace(/\s#.*/, "");
      names.g = [];
      names[keyword] = (keyword === "g" ? text.split(/\s+/) : [text]).filter(Boolean);
      groups = [0, 1, 2].map((dimension) =>
        [...names.o, ...names.g].map((name) => elements.namedGroup(dimension, name)),
      );
    } else if (PASSED_OVER.has(keyword)) {
      restOfStatement(() => undefined);
    } else {
      throw scanner.unexpected("a vertex (v), a face (f) or a line (l)", keyword);
    }
  }
  return elements;
}
