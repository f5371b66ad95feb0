import { Elements } from "./elements.js";
import { Scanner } from "./scanner.js";

/** Geomview's Object File Format, as text. Colours and normals after a vertex or a face are passed over. */
export function readOff(bytes: Uint8Array, file: string): Elements {
  const scanner = new Scanner(bytes, file);
  scanner.comments = true;
  const elements = new Elements(scanner);
  const word = scanner.word("OFF");
  // The keyword is optional, and some files run it into the first count.
  const keyword = /^(ST)?C?N?OFF|^(?=\d)/i.exec(word);
  if (!keyword) throw scanner.unexpected("OFF", word);
  scanner.position = scanner.start + keyword[0].length;
  const vertices = scanner.fits(scanner.integer("the number of vertices"), "vertices", 6);
  const faces = scanner.fits(scanner.integer("the number of faces"), "faces", 7);
  scanner.line();
  for (let vertex = 0; vertex < vertices; vertex++) {
    elements.points.push(scanner.number("a coordinate"));
    for (let axis = 1; axis < 3; axis++)
      elements.points.push(scanner.onLine("a coordinate").number("a coordinate"));
    scanner.line();
  }
  for (let face = 0; face < faces; face++) {
    const corners = scanner.integer("the number of corners of a face");
    elements.beginPolygon(corners, scanner.start);
    for (let corner = 0; corner < corners; corner++)
      elements.addNode(scanner.onLine("a vertex index").integer("a vertex index"));
    scanner.line();
  }
  if (!scanner.atEnd())
    throw scanner.unexpected(`the end of the file after ${faces} faces`, scanner.word("more"));
  return elements;
}
