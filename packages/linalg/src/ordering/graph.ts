/** An undirected graph without loops, as adjacency lists. */
export interface Graph {
  readonly size: number;
  readonly start: Int32Array;
  readonly neighbour: Int32Array;
  /** How many unknowns each vertex stands for. */
  readonly weight: Int32Array;
}

/** The graph of A + Aᵀ, from compressed rows. */
export function symmetricGraph(rowStart: Int32Array, column: Int32Array): Graph {
  const size = rowStart.length - 1;
  const columnStart = new Int32Array(size + 2);
  for (let k = 0; k < column.length; k++) columnStart[column[k] + 2]++;
  for (let j = 2; j <= size; j++) columnStart[j] += columnStart[j - 1];
  const rowOf = new Int32Array(column.length);
  for (let i = 0; i < size; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) rowOf[columnStart[column[k] + 1]++] = i;
  }

  const start = new Int32Array(size + 1);
  const neighbour = new Int32Array(2 * column.length);
  let count = 0;
  for (let i = 0; i < size; i++) {
    let inRow = rowStart[i];
    let inColumn = columnStart[i];
    for (;;) {
      const fromRow = inRow < rowStart[i + 1] ? column[inRow] : size;
      const fromColumn = inColumn < columnStart[i + 1] ? rowOf[inColumn] : size;
      const next = Math.min(fromRow, fromColumn);
      if (next === size) break;
      if (fromRow === next) inRow++;
      if (fromColumn === next) inColumn++;
      if (next !== i) neighbour[count++] = next;
    }
    start[i + 1] = count;
  }
  return { size, start, neighbour: neighbour.subarray(0, count), weight: new Int32Array(size).fill(1) };
}

/** The graph among `vertices`, numbered by their place in that list. `local` is scratch that holds −1. */
export function subgraph(graph: Graph, vertices: Int32Array, local: Int32Array): Graph {
  const size = vertices.length;
  const weight = new Int32Array(size);
  let room = 0;
  for (let i = 0; i < size; i++) {
    const vertex = vertices[i];
    local[vertex] = i;
    weight[i] = graph.weight[vertex];
    room += graph.start[vertex + 1] - graph.start[vertex];
  }
  const start = new Int32Array(size + 1);
  const neighbour = new Int32Array(room);
  let count = 0;
  for (let i = 0; i < size; i++) {
    for (let k = graph.start[vertices[i]], end = graph.start[vertices[i] + 1]; k < end; k++) {
      const other = local[graph.neighbour[k]];
      if (other >= 0) neighbour[count++] = other;
    }
    start[i + 1] = count;
  }
  for (let i = 0; i < size; i++) local[vertices[i]] = -1;
  return { size, start, neighbour, weight };
}

/** Merges the vertices of each group. Groups are numbered from 0 to `size` − 1. */
export function contract(graph: Graph, group: Int32Array, size: number): Graph {
  const head = new Int32Array(size).fill(-1);
  const next = new Int32Array(graph.size);
  const weight = new Int32Array(size);
  for (let vertex = graph.size - 1; vertex >= 0; vertex--) {
    next[vertex] = head[group[vertex]];
    head[group[vertex]] = vertex;
    weight[group[vertex]] += graph.weight[vertex];
  }
  const start = new Int32Array(size + 1);
  const neighbour = new Int32Array(graph.start[graph.size]);
  const seenBy = new Int32Array(size).fill(-1);
  let count = 0;
  for (let merged = 0; merged < size; merged++) {
    seenBy[merged] = merged;
    for (let vertex = head[merged]; vertex >= 0; vertex = next[vertex]) {
      for (let k = graph.start[vertex], end = graph.start[vertex + 1]; k < end; k++) {
        const other = group[graph.neighbour[k]];
        if (seenBy[other] === merged) continue;
        seenBy[other] = merged;
        neighbour[count++] = other;
      }
    }
    start[merged + 1] = count;
  }
  return { size, start, neighbour, weight };
}

/**
 * Appends the vertices reachable from `root` to `queue`, from place `first` on, and returns the new end.
 * `level` holds −1 for vertices not yet reached, and receives their distances.
 */
export function breadthFirst(
  { start, neighbour }: Pick<Graph, "start" | "neighbour">,
  root: number,
  level: Int32Array,
  queue: Int32Array,
  first = 0,
): number {
  let last = first;
  queue[last++] = root;
  level[root] = 0;
  for (let at = first; at < last; at++) {
    const vertex = queue[at];
    const distance = level[vertex] + 1;
    for (let k = start[vertex], end = start[vertex + 1]; k < end; k++) {
      const other = neighbour[k];
      if (level[other] >= 0) continue;
      level[other] = distance;
      queue[last++] = other;
    }
  }
  return last;
}

/** Groups adjacent vertices that have the same neighbours, such as the unknowns of one dG cell. */
export function groupTwins({ size, start, neighbour }: Graph): { group: Int32Array; groups: number } {
  const hash = new Int32Array(size);
  const scramble = (vertex: number): number => Math.imul(vertex + 1, Math.imul(vertex, 0x9e3779b1) >> 7);
  for (let vertex = 0; vertex < size; vertex++) {
    hash[vertex] = scramble(vertex);
    for (let k = start[vertex]; k < start[vertex + 1]; k++) hash[vertex] += scramble(neighbour[k]);
  }
  // A rare collision costs a little fill and no accuracy, so the lists themselves are not compared.
  const group = new Int32Array(size).fill(-1);
  let groups = 0;
  for (let vertex = 0; vertex < size; vertex++) {
    if (group[vertex] >= 0) continue;
    group[vertex] = groups++;
    for (let k = start[vertex]; k < start[vertex + 1]; k++) {
      const other = neighbour[k];
      if (hash[other] === hash[vertex] && group[other] < 0) group[other] = group[vertex];
    }
  }
  return { group, groups };
}
