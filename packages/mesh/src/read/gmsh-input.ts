import { Elements } from "./elements.js";
import type { Scanner } from "./scanner.js";
import * as shapes from "./shapes.js";

const { secondOrder } = shapes;

/** Gmsh's element types 1 to 19: all those of first and second order. */
const TYPES = [
  shapes.LINE,
  shapes.TRIANGLE,
  shapes.QUADRILATERAL,
  shapes.TETRAHEDRON,
  shapes.HEXAHEDRON,
  shapes.PRISM,
  shapes.PYRAMID,
  shapes.LINE_3,
  shapes.TRIANGLE_6,
  shapes.QUADRILATERAL_9,
  secondOrder(shapes.TETRAHEDRON, 10, "01 12 20 03 23 13"),
  secondOrder(shapes.HEXAHEDRON, 27),
  secondOrder(shapes.PRISM, 18),
  secondOrder(shapes.PYRAMID, 14),
  shapes.POINT,
  shapes.QUADRILATERAL_8,
  secondOrder(shapes.HEXAHEDRON, 20),
  secondOrder(shapes.PRISM, 15),
  secondOrder(shapes.PYRAMID, 13),
];

/** The values of a Gmsh file, whether they are written as text or in binary. */
export class GmshInput {
  readonly elements: Elements;
  private readonly nodeOfTag = new Map<number, number>();

  constructor(
    readonly scanner: Scanner,
    readonly binary: boolean,
    private readonly sizeType: "Uint32" | "Uint64",
  ) {
    this.elements = new Elements(scanner);
  }

  int(what: string): number {
    return this.binary ? this.scanner.binary("Int32", what) : this.scanner.integer(what);
  }

  size(what: string): number {
    return this.binary ? this.scanner.binary(this.sizeType, what) : this.scanner.integer(what);
  }

  real(what: string): number {
    return this.binary ? this.scanner.binary("Float64", what) : this.scanner.number(what);
  }

  count(things: string, leastBytesEach?: number): number {
    return this.scanner.fits(this.size(`the number of ${things}`), things, leastBytesEach);
  }

  /** A count that is text even in a binary file. */
  textCount(things: string, leastBytesEach?: number): number {
    const count = this.scanner.fits(this.scanner.integer(`the number of ${things}`), things, leastBytesEach);
    this.scanner.line();
    return count;
  }

  shape(): shapes.Shape {
    const type = this.int("an element type");
    if (type >= 1 && type <= TYPES.length) return TYPES[type - 1];
    throw this.scanner.error(
      `Gmsh element type ${type} is not supported. Save the mesh with elements of first or second order.`,
    );
  }

  /** Gives the tag just read to the next node. */
  tagNode(tag: number): void {
    if (this.nodeOfTag.has(tag)) throw this.scanner.error(`Node ${tag} is defined twice.`);
    this.nodeOfTag.set(tag, this.nodeOfTag.size);
  }

  readCoordinates(): void {
    for (let axis = 0; axis < 3; axis++) this.elements.points.push(this.real("a coordinate"));
  }

  node(tag: number): number {
    const node = this.nodeOfTag.get(tag);
    if (node === undefined)
      throw this.scanner.error(`Node ${tag} is out of range: $Nodes does not define it.`);
    return node;
  }

  /** Reads pairs of node tags. A file that holds part of a model still lists the pairs of the rest. */
  readPeriodicLink(pairs: number, tag: () => number): void {
    const link = new Map<number, number>();
    for (let pair = 0; pair < pairs; pair++) {
      const [from, to] = [this.nodeOfTag.get(tag()), this.nodeOfTag.get(tag())];
      if (from !== undefined && to !== undefined) link.set(from, to);
    }
    this.elements.periodicLinks.push(link);
  }
}

/** How to read each section of one version of the format. */
export type GmshSections = ReadonlyMap<string, () => void>;
