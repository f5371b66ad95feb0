import { breadthFirst, contract, type Graph } from "./graph.js";
import { SEPARATOR, type Refiner } from "./refiner.js";

const COARSEST = 150;
const TRIALS = 2;
const GROUP = 3;

/** Splits a connected graph into two sides and a separator, working up from coarser copies of it. */
export function findSeparator(graph: Graph, refiner: Refiner): Uint8Array {
  if (graph.size <= COARSEST) return growSeparator(graph, refiner);
  const { group, groups } = cluster(graph);
  if (groups > 0.8 * graph.size) return growSeparator(graph, refiner);

  const coarseSide = findSeparator(contract(graph, group, groups), refiner);
  const side = new Uint8Array(graph.size);
  for (let vertex = 0; vertex < graph.size; vertex++) side[vertex] = coarseSide[group[vertex]];
  refiner.refine(graph, side);
  return side;
}

/** Joins each free vertex with a few of its free neighbours. */
function cluster({ size, start, neighbour }: Graph): { group: Int32Array; groups: number } {
  const group = new Int32Array(size).fill(-1);
  let groups = 0;
  for (let vertex = 0; vertex < size; vertex++) {
    if (group[vertex] >= 0) continue;
    let members = 1;
    for (let k = start[vertex], end = start[vertex + 1]; k < end && members < GROUP; k++) {
      if (group[neighbour[k]] >= 0) continue;
      group[neighbour[k]] = groups;
      members++;
    }
    group[vertex] = groups++;
  }
  return { group, groups };
}

/** The best of a few separators, each the rim of half the graph as grown from one vertex. */
function growSeparator(graph: Graph, refiner: Refiner): Uint8Array {
  const { size, start, neighbour, weight } = graph;
  const level = new Int32Array(size);
  const queue = new Int32Array(size);
  const total = weight.reduce((sum, value) => sum + value, 0);
  let best = new Uint8Array(size);
  let side = new Uint8Array(size);
  let bestCost = Infinity;
  for (let trial = 0, root = 0; trial < TRIALS; trial++) {
    breadthFirst(graph, root, level.fill(-1), queue);
    side.fill(1);
    for (let at = 0, grown = 0; grown < 0.42 * total; at++) {
      const vertex = queue[at];
      side[vertex] = 0;
      grown += weight[vertex];
      for (let k = start[vertex]; k < start[vertex + 1]; k++) {
        if (side[neighbour[k]] === 1) side[neighbour[k]] = SEPARATOR;
      }
    }
    const cost = refiner.refine(graph, side);
    if (cost < bestCost) [best, side, bestCost] = [side, best, cost];
    root = queue[trial % 2 === 0 ? size - 1 : size >> 1];
  }
  return best;
}
