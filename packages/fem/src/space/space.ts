import { IDENTITY, type Known, type Sites } from "@morphogen/assembly";
import { AXES } from "@morphogen/core";
import type { MeshRegion } from "@morphogen/mesh";
import { coordinatesOf } from "../sites/frame.js";
import { tissueOf } from "../tissue/geometry.js";
import type { Nodes } from "./nodes.js";

/** A numbering of nodes as the entries of a block: the unknowns, then each group of fixed nodes. */
export class Space {
  /** How many unknowns there are. */
  readonly size: number;
  readonly entryOfNode: Int32Array;
  readonly nodeOfEntry: Int32Array;
  /** Where the unknowns start, then each fixed group, and last the number of all entries. */
  private readonly starts: readonly number[];
  private readonly entries = new WeakMap<MeshRegion, Int32Array>();
  private masses?: Float64Array;

  /** @param fixed Where values are prescribed. A node that is in several belongs to the last. */
  constructor(
    readonly nodes: Nodes,
    fixed: readonly MeshRegion[],
  ) {
    const { representatives, count } = nodes;
    const groups = new Int32Array(count);
    fixed.forEach((region, index) => {
      for (const node of nodes.of(region)) groups[representatives[node]] = index + 1;
    });
    const [order, entries] = [new Int32Array(count), new Int32Array(count)];
    const starts = [0];
    for (let group = 0, entry = 0; group <= fixed.length; group++) {
      for (let node = 0; node < count; node++)
        if (groups[node] === group && representatives[node] === node) order[(entries[node] = entry++)] = node;
      starts.push(entry);
    }
    for (let node = 0; node < count; node++) entries[node] = entries[representatives[node]];
    this.starts = starts;
    this.size = starts[1];
    this.nodeOfEntry = order.slice(0, starts.at(-1));
    this.entryOfNode = entries;
  }

  /** The entries of each of some simplices. The same array comes back each time, so that forms share it. */
  entriesOf(simplices: MeshRegion): Int32Array {
    if (
      this.size === this.nodes.count &&
      this.nodes.order === 1 &&
      this.nodes.of(simplices) === simplices.simplices
    ) {
      return simplices.simplices;
    }
    const entries =
      this.entries.get(simplices) ?? this.nodes.of(simplices).map((node) => this.entryOfNode[node]);
    this.entries.set(simplices, entries);
    return entries;
  }

  /** One point at each unknown node, or at each node of a fixed group. */
  sitesAt(fixedGroup = -1): Sites {
    const nodes = this.nodeOfEntry.subarray(this.starts[fixedGroup + 1], this.starts[fixedGroup + 2]);
    const known = coordinatesOf(this.nodes).map((coordinates, axis): [string, Known] => [
      AXES[axis],
      { values: new Float64Array(nodes.length).map((_, k) => coordinates[nodes[k]]), sampling: IDENTITY },
    ]);
    const { mesh } = this.nodes;
    const cells =
      mesh.tissue && nodes.map((node) => mesh.tissue?.cellOfVertex[this.nodes.vertexOf(node)] ?? 0);
    const quantities = cells && tissueOf(mesh).knownAt("cells", cells);
    return {
      elements: nodes.length,
      pointsPerElement: 1,
      known: { ...Object.fromEntries(known), ...quantities },
      unknown: {},
    };
  }

  /** The integral of each unknown's function. */
  lumpedMasses(): Float64Array {
    if (this.masses) return this.masses;
    const masses = new Float64Array(this.nodeOfEntry.length);
    this.nodes.lumpedMasses().forEach((mass, node) => (masses[this.entryOfNode[node]] += mass));
    return (this.masses = masses.slice(0, this.size));
  }
}
