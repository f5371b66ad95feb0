import type { Graph } from "./graph.js";

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/**
 * Reorders a few vertices in place by least degree, counting their neighbours in the separators around them.
 * `local` is scratch that holds −1.
 */
export function orderByMinimumDegree(graph: Graph, vertices: Int32Array, local: Int32Array): void {
  const { start, neighbour } = graph;
  const size = vertices.length;
  const known = Array.from(vertices);
  for (let i = 0; i < size; i++) local[known[i]] = i;
  for (let i = 0; i < size; i++) {
    for (let k = start[known[i]]; k < start[known[i] + 1]; k++) {
      if (local[neighbour[k]] < 0) local[neighbour[k]] = known.push(neighbour[k]) - 1;
    }
  }

  // Row i is the set of vertex i and its neighbours in the graph that elimination has left.
  const words = (known.length + 31) >> 5;
  const rows = new Int32Array(size * words);
  const degree = new Int32Array(size);
  for (let i = 0; i < size; i++) {
    rows[i * words + (i >> 5)] |= 1 << i;
    for (let k = start[known[i]]; k < start[known[i] + 1]; k++) {
      const other = local[neighbour[k]];
      rows[i * words + (other >> 5)] |= 1 << other;
    }
    degree[i] = start[known[i] + 1] - start[known[i]] + 1;
  }
  for (const vertex of known) local[vertex] = -1;

  for (let step = 0; step < size; step++) {
    let pivot = 0;
    for (let i = 1, least = degree[0]; i < size; i++) {
      if (degree[i] < least) least = degree[(pivot = i)];
    }
    vertices[step] = known[pivot];
    degree[pivot] = 0x3fffffff;
    rows[pivot * words + (pivot >> 5)] &= ~(1 << pivot);
    for (let word = 0; word << 5 < size; word++) {
      for (let bits = rows[pivot * words + word]; bits !== 0; bits &= bits - 1) {
        const i = (word << 5) + 31 - Math.clz32(bits & -bits);
        if (i >= size) break;
        rows[i * words + (pivot >> 5)] &= ~(1 << pivot);
        let count = 0;
        for (let w = 0; w < words; w++) count += bitCount((rows[i * words + w] |= rows[pivot * words + w]));
        degree[i] = count;
      }
    }
  }
}
