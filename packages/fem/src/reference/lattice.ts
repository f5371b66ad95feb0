import type { QuadratureRule } from "./quadrature.js";

/** All ways to share `order` among the corners of a simplex. For order 1 they come in the corners' order. */
export function multiIndices(dimension: number, order: number): number[][] {
  if (dimension === 0) return [[order]];
  return Array.from({ length: order + 1 }, (_, rest) =>
    multiIndices(dimension - 1, rest).map((tail) => [order - rest, ...tail]),
  ).flat();
}

/** Equally spaced points with equal weights, for sampling. Order 0 has the centre. */
export function latticeRule(dimension: number, order: number): QuadratureRule {
  const points = multiIndices(dimension, order).map((index) =>
    index.map((share) => (order === 0 ? 1 / (dimension + 1) : share / order)),
  );
  return { points, weights: points.map(() => 1 / points.length) };
}

function permutations(items: readonly number[]): { order: number[]; odd: boolean }[] {
  if (items.length === 0) return [{ order: [], odd: false }];
  return items.flatMap((first, at) =>
    permutations(items.toSpliced(at, 1)).map(({ order, odd }) => ({
      order: [first, ...order],
      odd: odd !== (at % 2 === 1),
    })),
  );
}

/** Cuts a simplex at the points of `latticeRule` (Freudenthal, 1942). The pieces keep its orientation. */
export function latticeCells(dimension: number, order: number): number[][] {
  const indices = multiIndices(dimension, order);
  const numberOf = new Map(indices.map((index, number) => [index.join(), number]));
  const paths = permutations(Array.from({ length: dimension }, (_, corner) => corner));
  return indices.flatMap((start, first) =>
    paths.flatMap(({ order: steps, odd }) => {
      const index = [...start];
      const cell = [first];
      for (const corner of steps) {
        index[corner]--;
        index[corner + 1]++;
        cell.push(numberOf.get(index.join()) ?? -1);
      }
      if (cell.includes(-1)) return [];
      return [odd ? [cell[1], cell[0], ...cell.slice(2)] : cell];
    }),
  );
}
