import { Elements } from "./elements.js";
import { Scanner } from "./scanner.js";
import { TRIANGLE } from "./shapes.js";

const HEADER_BYTES = 80;
const TRIANGLE_BYTES = 50;

/** STL, as text or binary. It repeats each corner for every triangle, so equal corners are merged. */
export function readStl(bytes: Uint8Array, file: string): Elements {
  const text = new Scanner(bytes, file);
  // A binary header may begin with "solid" too, but text has no zero bytes and its length fits no count.
  const claimed =
    bytes.length >= HEADER_BYTES + 4 &&
    new DataView(bytes.buffer, bytes.byteOffset).getUint32(HEADER_BYTES, true);
  const sizeFits = claimed !== false && bytes.length === HEADER_BYTES + 4 + TRIANGLE_BYTES * claimed;
  const isText = !sizeFits && !text.bytes.includes(0) && text.word("solid").toLowerCase() === "solid";
  return isText ? readText(text) : readBinary(new Scanner(bytes, file, "binary"));
}

function cornerReader(elements: Elements, coordinate: () => number): () => void {
  const known = new Map<string, number>();
  return () => {
    const point = [coordinate(), coordinate(), coordinate()];
    const key = point.join();
    let node = known.get(key);
    if (node === undefined) {
      known.set(key, (node = elements.nodeCount));
      elements.points.push(...point);
    }
    elements.nodes.push(node);
  };
}

function readBinary(scanner: Scanner): Elements {
  const elements = new Elements(scanner);
  const readCorner = cornerReader(elements, () => scanner.binary("Float32", "a coordinate"));
  scanner.position = HEADER_BYTES;
  const count = scanner.fits(
    scanner.binary("Uint32", "the number of triangles"),
    "triangles",
    TRIANGLE_BYTES,
  );
  if (scanner.bytes.length - scanner.position >= (count + 1) * TRIANGLE_BYTES) {
    throw scanner.error(`The file claims ${count} triangles, but holds more. It is damaged.`);
  }
  for (let triangle = 0; triangle < count; triangle++) {
    elements.begin(TRIANGLE, scanner.position);
    // A normal comes before the corners, and two spare bytes after them.
    scanner.position += 12;
    for (let corner = 0; corner < 3; corner++) readCorner();
    scanner.position += 2;
  }
  return elements;
}

/** Each named solid is a region. The scanner stands after the first `solid`. */
function readText(scanner: Scanner): Elements {
  const elements = new Elements(scanner);
  const readCorner = cornerReader(elements, () => scanner.number("a coordinate"));
  for (;;) {
    const name = scanner.line();
    const groups = name ? [elements.namedGroup(2, name)] : undefined;
    for (let word; (word = scanner.word("endsolid").toLowerCase()) !== "endsolid";) {
      if (word !== "facet") throw scanner.unexpected("facet or endsolid", word);
      elements.begin(TRIANGLE, scanner.start, groups);
      scanner.expect("normal");
      for (let axis = 0; axis < 3; axis++) scanner.word("a normal");
      scanner.expect("outer");
      scanner.expect("loop");
      for (let corner = 0; corner < 3; corner++) {
        scanner.expect("vertex");
        readCorner();
      }
      scanner.expect("endloop");
      scanner.expect("endfacet");
    }
    scanner.line();
    if (scanner.atEnd()) return elements;
    scanner.expect("solid");
  }
}
