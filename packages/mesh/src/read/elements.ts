import { MOST_CELLS } from "../limits.js";
import type { Scanner } from "./scanner.js";
import { polygon, type Shape } from "./shapes.js";

const MAX_POLYGON_CORNERS = 1000;
const NO_GROUPS: readonly number[] = [];

/** What a reader collects from a file, before it is checked and made into simplices. */
export class Elements {
  /** Three coordinates for each node. */
  readonly points: number[] = [];
  /** Three components for each node, if the file has them. */
  readonly normals: number[] = [];
  readonly shapes: Shape[] = [];
  /** The nodes of one element after another, numbered from 0. */
  readonly nodes: number[] = [];
  /** The numbers of each element's groups. Each dimension has numbers of its own. */
  readonly groups: (readonly number[])[] = [];
  /** Where each element stands in the file. */
  readonly places: number[] = [];
  /** For each dimension, the names of the groups that have one. */
  readonly groupNames = [0, 1, 2, 3].map(() => new Map<number, string>());
  readonly periodicLinks: Map<number, number>[] = [];

  constructor(readonly scanner: Scanner) {}

  get nodeCount(): number {
    return this.points.length / 3;
  }

  /** Starts an element. Its `shape.nodes` nodes must be appended to `nodes` next. */
  begin(shape: Shape, place: number, groups = NO_GROUPS): void {
    if (this.shapes.push(shape) > MOST_CELLS.simplices)
      throw this.scanner.error(
        `The file has over ${MOST_CELLS.simplices / 1e6} million elements. Use a coarser mesh.`,
        place,
      );
    this.places.push(place);
    this.groups.push(groups);
  }

  beginPolygon(corners: number, place: number, groups = NO_GROUPS): void {
    if (!(Number.isInteger(corners) && corners >= 3 && corners <= MAX_POLYGON_CORNERS)) {
      throw this.scanner.error(`A face has ${corners} corners. It needs 3 to ${MAX_POLYGON_CORNERS}.`, place);
    }
    this.begin(polygon(corners), place, groups);
  }

  /** Appends a node of a file that numbers its `count` nodes from 0. */
  addNode(node: number, count = this.nodeCount, place = this.scanner.start): void {
    if (!(Number.isInteger(node) && node >= 0 && node < count)) {
      throw this.scanner.error(
        `The vertex index ${node} is out of range: the file has 0 to ${count - 1}.`,
        place,
      );
    }
    this.nodes.push(node);
  }

  /** The number of the group with this name, which is new if need be. */
  namedGroup(dimension: number, name: string): number {
    const names = this.groupNames[dimension];
    for (const [group, known] of names) if (known === name) return group;
    return names.set(names.size, name).size - 1;
  }
}
