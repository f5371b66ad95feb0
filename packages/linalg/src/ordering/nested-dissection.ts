import { breadthFirst, contract, groupTwins, subgraph, type Graph } from "./graph.js";
import { orderByMinimumDegree } from "./minimum-degree.js";
import { Refiner, SEPARATOR } from "./refiner.js";
import { findSeparator } from "./separator.js";

const LEAF_SIZE = 100;
/** A graph whose breadth-first levels are no wider is a band, which has little fill as it is. */
const BAND_WIDTH = 6;

/** An order of elimination that keeps the factors sparse: the vertex to take at each step (George, 1973). */
export function nestedDissection(graph: Graph): Int32Array {
  const { group, groups } = groupTwins(graph);
  if (groups > 0.9 * graph.size) return dissect(graph);

  const merged = contract(graph, group, groups);
  const place = new Int32Array(groups);
  let count = 0;
  for (const vertex of dissect(merged)) {
    place[vertex] = count;
    count += merged.weight[vertex];
  }
  const order = new Int32Array(graph.size);
  for (let vertex = 0; vertex < graph.size; vertex++) order[place[group[vertex]]++] = vertex;
  return order;
}

function dissect(graph: Graph): Int32Array {
  const { order, sparseCount } = hubsLast(graph);
  const local = new Int32Array(graph.size).fill(-1);
  const refiner = new Refiner(graph.size);
  const pending = [order.subarray(0, sparseCount)];
  for (let vertices = pending.pop(); vertices; vertices = pending.pop()) {
    if (vertices.length <= LEAF_SIZE) {
      if (vertices.length > 1) orderByMinimumDegree(graph, vertices, local);
      continue;
    }
    const part = subgraph(graph, vertices, local);
    const { queue, ends, width } = components(part);
    if (ends.length > 1) {
      permute(vertices, queue);
      for (let i = 0; i < ends.length; i++) pending.push(vertices.subarray(ends[i - 1] ?? 0, ends[i]));
    } else if (width <= 2 * BAND_WIDTH && sweepBand(part, queue)) {
      permute(vertices, queue);
    } else {
      pending.push(...split(vertices, queue, findSeparator(part, refiner)));
    }
  }
  return order;
}

/** Vertices joined to a large share of the graph, as a uniform species is, would hide every separator. */
function hubsLast({ size, start }: Graph): { order: Int32Array; sparseCount: number } {
  const limit = Math.max(40, (10 * start[size]) / size, Math.sqrt(size));
  const order = new Int32Array(size);
  let sparseCount = 0;
  for (let vertex = 0, last = size; vertex < size; vertex++) {
    order[start[vertex + 1] - start[vertex] > limit ? --last : sparseCount++] = vertex;
  }
  return { order, sparseCount };
}

/** The vertices component by component, where each component ends, and the widest level. */
function components(graph: Graph): { queue: Int32Array; ends: number[]; width: number } {
  const level = new Int32Array(graph.size).fill(-1);
  const queue = new Int32Array(graph.size);
  const ends: number[] = [];
  for (let root = 0, end = 0; end < graph.size; root++) {
    if (level[root] < 0) ends.push((end = breadthFirst(graph, root, level, queue, end)));
  }
  return { queue, ends, width: widestLevel(level, queue) };
}

/** Renews `queue` from its far end, and says whether that order is a narrow band. */
function sweepBand(graph: Graph, queue: Int32Array): boolean {
  const level = new Int32Array(graph.size).fill(-1);
  breadthFirst(graph, queue[graph.size - 1], level, queue);
  return widestLevel(level, queue) <= BAND_WIDTH;
}

function widestLevel(level: Int32Array, queue: Int32Array): number {
  let widest = 1;
  for (let at = widest; at < queue.length; at++) {
    if (level[queue[at]] === level[queue[at - widest]]) widest++;
  }
  return widest;
}

function permute(vertices: Int32Array, order: Int32Array): void {
  const before = vertices.slice();
  for (let i = 0; i < order.length; i++) vertices[i] = before[order[i]];
}

/** Puts the separator last and returns the sides. Each keeps the order of `queue`, which keeps neighbours near. */
function split(vertices: Int32Array, queue: Int32Array, side: Uint8Array): Int32Array[] {
  const counts = [0, 0, 0];
  for (let i = 0; i < side.length; i++) counts[side[i]]++;
  if (counts[SEPARATOR] === 0) return [];
  const next = [0, counts[0], counts[0] + counts[1]];
  const before = vertices.slice();
  for (let i = 0; i < queue.length; i++) vertices[next[side[queue[i]]]++] = before[queue[i]];
  return [vertices.subarray(0, next[0]), vertices.subarray(next[0], next[1])];
}
