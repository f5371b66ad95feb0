import type { Graph } from "../ordering/graph.js";

/** Groups of unknowns that are eliminated together, children before their parent. */
export interface Supernodes {
  /** The unknown at each step of the elimination. */
  readonly order: Int32Array;
  /** The first step of each supernode, and then the number of steps. */
  readonly firstStep: Int32Array;
  /** −1 at a root. */
  readonly parent: Int32Array;
  /** How many later unknowns each supernode touches. */
  readonly boundarySize: Int32Array;
}

export function inversePermutation(order: Int32Array): Int32Array {
  const inverse = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) inverse[order[i]] = i;
  return inverse;
}

/** The elimination tree (Liu, 1990), and the number of entries below the diagonal in each column of the factor. */
function eliminationTree(graph: Graph, order: Int32Array): { parent: Int32Array; below: Int32Array } {
  const { size, start, neighbour } = graph;
  const stepOf = inversePermutation(order);
  const parent = new Int32Array(size).fill(-1);
  const below = new Int32Array(size);
  const seenBy = new Int32Array(size);
  for (let row = 0; row < size; row++) {
    seenBy[row] = row;
    for (let k = start[order[row]]; k < start[order[row] + 1]; k++) {
      for (let step = stepOf[neighbour[k]]; step < row && seenBy[step] !== row; step = parent[step]) {
        seenBy[step] = row;
        below[step]++;
        if (parent[step] < 0) parent[step] = row;
      }
    }
  }
  return { parent, below };
}

/** Whether a supernode's speed pays for the zeros that it would store. */
function worthMerging(width: number, below: number, zeros: number): boolean {
  const entries = width * (below + (width + 1) / 2);
  return zeros <= (width <= 4 ? 0.25 : 0.02) * entries;
}

/** For each step, the last step of its supernode. */
function amalgamate(parent: Int32Array, below: Int32Array): Int32Array {
  const size = parent.length;
  const width = new Int32Array(size).fill(1);
  const zeros = new Float64Array(size);
  const top = new Int32Array(size);
  const firstChild = new Int32Array(size).fill(-1);
  const sibling = new Int32Array(size).fill(-1);
  for (let step = 0; step < size; step++) {
    top[step] = step;
    for (let child = firstChild[step]; child >= 0; child = sibling[child]) {
      const total = zeros[step] + zeros[child] + width[child] * (width[step] + below[step] - below[child]);
      if (!worthMerging(width[step] + width[child], below[step], total)) continue;
      width[step] += width[child];
      zeros[step] = total;
      top[child] = step;
    }
    if (parent[step] < 0) continue;
    // The child with the longest column merges at the least cost, so it is kept first.
    const first = firstChild[parent[step]];
    if (first < 0 || below[step] >= below[first]) {
      sibling[step] = first;
      firstChild[parent[step]] = step;
    } else {
      sibling[step] = sibling[first];
      sibling[first] = step;
    }
  }
  for (let step = size - 1; step >= 0; step--) top[step] = top[top[step]];
  return top;
}

/** Finds the supernodes of an order of elimination, and renumbers so that each subtree is consecutive. */
export function findSupernodes(graph: Graph, order: Int32Array): Supernodes {
  const { size } = graph;
  const { parent, below } = eliminationTree(graph, order);
  const top = amalgamate(parent, below);

  const subtree = new Int32Array(size + 1);
  const parentTop = (step: number): number => (parent[step] < 0 ? size : top[parent[step]]);
  for (let step = 0; step < size; step++) {
    if (top[step] === step) subtree[parentTop(step)] += ++subtree[step];
  }
  const count = subtree[size];
  const number = new Int32Array(size + 1).fill(-1);
  const nextFree = new Int32Array(size + 1);
  nextFree[size] = count - 1;
  const result = {
    order: new Int32Array(size),
    firstStep: new Int32Array(count + 1),
    parent: new Int32Array(count),
    boundarySize: new Int32Array(count),
  };
  for (let step = size - 1; step >= 0; step--) {
    if (top[step] === step) {
      const above = parentTop(step);
      number[step] = nextFree[above];
      nextFree[above] -= subtree[step];
      nextFree[step] = number[step] - 1;
      result.parent[number[step]] = number[above];
      result.boundarySize[number[step]] = below[step];
    }
    result.firstStep[number[top[step]] + 1]++;
  }
  for (let node = 0; node < count; node++) result.firstStep[node + 1] += result.firstStep[node];
  const next = result.firstStep.slice();
  for (let step = 0; step < size; step++) result.order[next[number[top[step]]]++] = order[step];
  return result;
}
