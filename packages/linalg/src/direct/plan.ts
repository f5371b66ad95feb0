import type { Arena, Indices } from "@morphogen/wasm";
import { symmetricGraph, type Graph } from "../ordering/graph.js";
import { nestedDissection } from "../ordering/nested-dissection.js";
import type { SparsePattern } from "../sparse/matrix.js";
import { cutTree, type TreePart } from "./branches.js";
import { findSupernodes, inversePermutation, type Supernodes } from "./supernodes.js";

/** The fields of `FrontPlan` in kernels/parts/front.ts. */
const FIELDS = 7;
const [FIRST_STEP, PIVOTS, BOUNDARY_START, BOUNDARY_SIZE, ENTRY_END, LAST_CHILD, SIBLING] = [
  0, 1, 2, 3, 4, 5, 6,
];

/** All that the multifrontal method needs to know of a pattern. Cholesky and LU share it. */
export interface EliminationPlan {
  readonly frontCount: number;
  readonly fronts: Indices;
  /** The step at which each unknown is eliminated. */
  readonly stepOf: Indices;
  /** The unknown of each step. */
  readonly order: Indices;
  /** The later steps that each front touches, ascending. */
  readonly boundary: Indices;
  /** The place of each of those in the parent's front. */
  readonly placeInParent: Indices;
  /** The matrix front by front: an entry's number, then its row and column in the front. */
  readonly entries: Indices;
  readonly trunk: TreePart;
  readonly branches: readonly TreePart[];
}

export function planElimination(arena: Arena, pattern: SparsePattern): EliminationPlan {
  const rowStart = pattern.rowStart.values;
  const column = pattern.column.values;
  const graph = symmetricGraph(rowStart, column);
  const nodes = findSupernodes(graph, nestedDissection(graph));
  const stepOf = inversePermutation(nodes.order);
  const fronts = linkFronts(nodes);
  const boundary = findBoundaries(graph, nodes, stepOf, fronts);
  const entries = sortEntries(rowStart, column, nodes, stepOf, fronts);
  const placeInParent = localise(fronts, boundary, entries, pattern.rows);
  return {
    frontCount: nodes.parent.length,
    fronts: arena.indicesOf(fronts),
    stepOf: arena.indicesOf(stepOf),
    order: arena.indicesOf(nodes.order),
    boundary: arena.indicesOf(boundary),
    placeInParent: arena.indicesOf(placeInParent),
    entries: arena.indicesOf(entries),
    ...cutTree(nodes),
  };
}

function linkFronts({ firstStep, parent, boundarySize }: Supernodes): Int32Array {
  const fronts = new Int32Array(FIELDS * parent.length).fill(-1);
  for (let node = 0, start = 0; node < parent.length; start += boundarySize[node++]) {
    const at = FIELDS * node;
    fronts[at + FIRST_STEP] = firstStep[node];
    fronts[at + PIVOTS] = firstStep[node + 1] - firstStep[node];
    fronts[at + BOUNDARY_START] = start;
    fronts[at + BOUNDARY_SIZE] = boundarySize[node];
    if (parent[node] < 0) continue;
    fronts[at + SIBLING] = fronts[FIELDS * parent[node] + LAST_CHILD];
    fronts[FIELDS * parent[node] + LAST_CHILD] = node;
  }
  return fronts;
}

function findBoundaries(graph: Graph, nodes: Supernodes, stepOf: Int32Array, fronts: Int32Array): Int32Array {
  const { order, firstStep, parent, boundarySize } = nodes;
  const boundary = new Int32Array(boundarySize.reduce((sum, size) => sum + size, 0));
  const nodeOf = nodeOfStep(nodes);
  const next = parent.map((_, node) => fronts[FIELDS * node + BOUNDARY_START]);
  const seenBy = new Int32Array(parent.length).fill(-1);
  for (let step = 0; step < graph.size; step++) {
    const own = nodeOf[step];
    for (let k = graph.start[order[step]]; k < graph.start[order[step] + 1]; k++) {
      const earlier = stepOf[graph.neighbour[k]];
      if (earlier >= firstStep[own]) continue;
      for (let node = nodeOf[earlier]; node !== own && seenBy[node] !== step; node = parent[node]) {
        seenBy[node] = step;
        boundary[next[node]++] = step;
      }
    }
  }
  return boundary;
}

function nodeOfStep({ order, firstStep }: Supernodes): Int32Array {
  const nodeOf = new Int32Array(order.length);
  for (let step = 0, node = 0; step < order.length; step++) {
    if (step === firstStep[node + 1]) node++;
    nodeOf[step] = node;
  }
  return nodeOf;
}

/** Gives each entry to the front that first needs it, with its row and column as steps. */
function sortEntries(
  rowStart: Int32Array,
  column: Int32Array,
  nodes: Supernodes,
  stepOf: Int32Array,
  fronts: Int32Array,
): Int32Array {
  const nodeOf = nodeOfStep(nodes);
  const owner = new Int32Array(column.length);
  const next = new Int32Array(nodes.parent.length + 1);
  for (let row = 0; row < stepOf.length; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      owner[k] = nodeOf[Math.min(stepOf[row], stepOf[column[k]])];
      next[owner[k] + 1]++;
    }
  }
  for (let node = 0; node < nodes.parent.length; node++) {
    fronts[FIELDS * node + ENTRY_END] = next[node + 1] += next[node];
  }
  const entries = new Int32Array(3 * column.length);
  for (let row = 0; row < stepOf.length; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const at = 3 * next[owner[k]]++;
      entries[at] = k;
      entries[at + 1] = stepOf[row];
      entries[at + 2] = stepOf[column[k]];
    }
  }
  return entries;
}

/** Turns the steps in `entries` into places in their front, and does the same for each child's boundary. */
function localise(fronts: Int32Array, boundary: Int32Array, entries: Int32Array, size: number): Int32Array {
  const placeInParent = new Int32Array(boundary.length);
  const place = new Int32Array(size);
  for (let at = 0, entry = 0; at < fronts.length; at += FIELDS) {
    const pivots = fronts[at + PIVOTS];
    for (let i = 0; i < pivots; i++) place[fronts[at + FIRST_STEP] + i] = i;
    for (let i = 0; i < fronts[at + BOUNDARY_SIZE]; i++) {
      place[boundary[fronts[at + BOUNDARY_START] + i]] = pivots + i;
    }
    for (; entry < 3 * fronts[at + ENTRY_END]; entry += 3) {
      entries[entry + 1] = place[entries[entry + 1]];
      entries[entry + 2] = place[entries[entry + 2]];
    }
    for (let child = fronts[at + LAST_CHILD]; child >= 0; child = fronts[FIELDS * child + SIBLING]) {
      const start = fronts[FIELDS * child + BOUNDARY_START];
      const end = start + fronts[FIELDS * child + BOUNDARY_SIZE];
      for (let i = start; i < end; i++) placeInParent[i] = place[boundary[i]];
    }
  }
  return placeInParent;
}
