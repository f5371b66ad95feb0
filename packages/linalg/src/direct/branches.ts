import type { Supernodes } from "./supernodes.js";

/** Room for a factorisation that delays no pivot, in entries. */
export interface Room {
  /** Of one triangular factor, with the diagonal. */
  readonly factor: number;
  readonly steps: number;
  readonly largestFront: number;
  readonly triangularStack: number;
  readonly squareStack: number;
}

/** Fronts that one thread eliminates in order. */
export interface TreePart {
  /** The first front and the end of each run of consecutive fronts. */
  readonly runs: readonly number[];
  readonly room: Room;
}

/** A smaller factor is solved with faster than threads can share it. */
const SMALLEST_SHARED_FACTOR = 100_000;
/** As shares of the factor. Finer branches would balance better, and leave more in the trunk. */
const [SMALLEST_BRANCH, LARGEST_BRANCH] = [0.02, 0.3];

function factorEntries({ firstStep, boundarySize }: Supernodes, node: number): number {
  const pivots = firstStep[node + 1] - firstStep[node];
  return pivots * (boundarySize[node] + (pivots + 1) / 2);
}

/**
 * Cuts the elimination tree into whole subtrees, which are independent, and the trunk that is left. The cut
 * depends on the pattern alone, so the rounding of a solve does not depend on the threads.
 */
export function cutTree(nodes: Supernodes): { trunk: TreePart; branches: TreePart[] } {
  const { parent } = nodes;
  const weights = new Float64Array(parent.length);
  const firstBelow = parent.map((_, node) => node);
  let total = 0;
  for (let node = 0; node < parent.length; node++) {
    weights[node] += factorEntries(nodes, node);
    const above = parent[node];
    if (above < 0) total += weights[node];
    else {
      weights[above] += weights[node];
      firstBelow[above] = Math.min(firstBelow[above], firstBelow[node]);
    }
  }

  const fits = (node: number): boolean => node >= 0 && weights[node] <= LARGEST_BRANCH * total;
  const ends: number[] = [];
  for (let node = 0; node < parent.length && total >= SMALLEST_SHARED_FACTOR; node++) {
    if (fits(node) && !fits(parent[node]) && weights[node] >= SMALLEST_BRANCH * total)
      ends.push(firstBelow[node], node + 1);
  }
  const partOf = (runs: number[]): TreePart => ({ runs, room: measure(nodes, runs) });
  return {
    trunk: partOf([0, ...ends, parent.length]),
    branches: Array.from({ length: ends.length / 2 }, (_, index) =>
      partOf(ends.slice(2 * index, 2 * index + 2)),
    ),
  };
}

function measure(nodes: Supernodes, runs: readonly number[]): Room {
  const { firstStep, parent, boundarySize } = nodes;
  const eachNode = (visit: (node: number) => void): void => {
    for (let run = 0; run < runs.length; run += 2)
      for (let node = runs[run]; node < runs[run + 1]; node++) visit(node);
  };
  let [factor, steps, largestFront] = [0, 0, 0];
  eachNode((node) => {
    const size = firstStep[node + 1] - firstStep[node] + boundarySize[node];
    factor += factorEntries(nodes, node);
    steps += size;
    largestFront = Math.max(largestFront, size);
  });
  const peak = (entriesOf: (size: number) => number): number => {
    const ofChildren = new Float64Array(parent.length);
    let [height, highest] = [0, 0];
    eachNode((node) => {
      const own = entriesOf(boundarySize[node]);
      height += own - ofChildren[node];
      highest = Math.max(highest, height);
      if (parent[node] >= 0) ofChildren[parent[node]] += own;
    });
    return highest;
  };
  const triangularStack = peak((size) => (size * (size + 1)) / 2);
  return { factor, steps, largestFront, triangularStack, squareStack: peak((size) => size * size) };
}
