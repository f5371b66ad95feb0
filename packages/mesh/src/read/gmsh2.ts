import type { GmshInput, GmshSections } from "./gmsh-input.js";
import type { Shape } from "./shapes.js";

/** Format 2.2, which lists an element once for each physical group that it is in. */
export function gmsh2Sections(input: GmshInput): GmshSections {
  const { scanner, elements } = input;

  function readNodes(): void {
    for (let left = input.textCount("nodes", 8); left > 0; left--) {
      input.tagNode(input.int("a node number"));
      input.readCoordinates();
    }
  }

  function readElement(shape: Shape, tags: number, place: number): void {
    const physical = tags > 0 ? Math.abs(input.int("a physical group")) : 0;
    for (let tag = 1; tag < tags; tag++) input.int("an element tag");
    elements.begin(shape, place, physical === 0 ? undefined : [physical]);
    for (let node = 0; node < shape.nodes; node++) {
      if (!input.binary) scanner.onLine("a node number");
      elements.nodes.push(input.node(input.int("a node number")));
    }
  }

  function readTextElements(): void {
    for (let left = input.textCount("elements", 8); left > 0; left--) {
      input.int("an element number");
      const place = scanner.start;
      readElement(input.shape(), input.int("the number of tags"), place);
      if (!scanner.atLineEnd()) throw scanner.unexpected("the end of the element", scanner.word("a node"));
    }
  }

  function readBinaryElements(): void {
    for (let left = input.textCount("elements", 8); left > 0;) {
      const shape = input.shape();
      const run = scanner.fits(input.int("a number of elements"), "elements", 8);
      const tags = input.int("the number of tags");
      for (let element = 0; element < run; element++, left--) {
        input.int("an element number");
        readElement(shape, tags, scanner.start);
      }
    }
  }

  function readPeriodic(): void {
    for (let left = input.textCount("periodic links"); left > 0; left--) {
      for (let field = 0; field < 3; field++) scanner.integer("a periodic entity");
      if (scanner.word("the number of periodic nodes") === "Affine") scanner.line();
      else scanner.position = scanner.start;
      input.readPeriodicLink(input.textCount("periodic nodes"), () => scanner.integer("a node number"));
    }
  }

  return new Map([
    ["$Nodes", readNodes],
    ["$Elements", input.binary ? readBinaryElements : readTextElements],
    ["$Periodic", readPeriodic],
  ]);
}
