import type { Line } from "./line.js";

/** A weighted sum of nodes of one line. */
export interface Taps {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** The taps at each of a row of points. All have the same length. */
export type Comb = (point: number) => Taps;

/** Each node by itself. */
export const OWN: Comb = (node) => ({ nodes: [node], weights: [1] });

/**
 * The value (order 0) or slope (order 1) at a position, of the polynomial through the nearest `count` nodes.
 * @param span The first and the last node that may be used.
 */
export function polynomialTaps(
  line: Line,
  position: number,
  count: number,
  order: 0 | 1,
  span = line.periodic ? [-Infinity, Infinity] : [0, line.size - 1],
): Taps {
  const width = Math.min(count, span[1] - span[0] + 1);
  const centred = Math.round(position - (width - 1) / 2);
  const first = Math.max(span[0], Math.min(span[1] + 1 - width, centred));
  const places = Array.from({ length: width }, (_, i) => i);
  const weights = places.map((i) => {
    let [value, slope] = [1, 0];
    for (const j of places) {
      if (j === i) continue;
      slope = (slope * (position - first - j) + value) / (i - j);
      value *= (position - first - j) / (i - j);
    }
    return order === 0 ? value : slope / line.spacing;
  });
  return { nodes: places.map((i) => line.wrapped(first + i)), weights };
}

/** A derivative of the Fourier or cosine series through all nodes, as a function of the position. */
export function seriesTaps(line: Line, order: 0 | 1 | 2): (position: number) => Taps {
  // A cosine series is the Fourier series of the line followed by its mirror image.
  const period = line.periodic ? line.size : 2 * line.size;
  const known = new Map<number, number>();
  const cardinal = (offset: number): number => {
    let sum = known.get(offset);
    if (sum !== undefined) return sum;
    sum = 0;
    for (let k = 0; 2 * k <= period; k++) {
      const rate = (2 * Math.PI * k) / period;
      const angle = (2 * Math.PI * ((k * offset) % period)) / period;
      const wave = [Math.cos(angle), -Math.sin(angle), -Math.cos(angle)][order];
      sum += ((k === 0 || 2 * k === period ? 1 : 2) * (rate / line.spacing) ** order * wave) / period;
    }
    known.set(offset, sum);
    return sum;
  };
  const nodes = Array.from({ length: line.size }, (_, node) => node);
  return (position) => {
    const weights = nodes.map(
      (node) => cardinal(position - node) + (line.periodic ? 0 : cardinal(position + node + 1)),
    );
    // Rounding would give a constant a derivative, so a node's own weight takes it up.
    if (order > 0 && Number.isInteger(position))
      weights[position] -= weights.reduce((sum, weight) => sum + weight);
    return { nodes, weights };
  };
}
