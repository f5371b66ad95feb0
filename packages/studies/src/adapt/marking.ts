import type { AdaptSettings } from "@morphogen/core";

type Threshold = (squares: Float64Array, tolerance: number, fraction?: number) => number;

export function sumOf(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** For each rule, the least squared indicator that is marked. */
const THRESHOLDS: Readonly<Record<AdaptSettings["marking"], Threshold>> = {
  maximum: (squares, _, fraction = 0.7) => fraction ** 2 * squares.reduce((a, b) => Math.max(a, b), 0),
  equidistribution: (squares, tolerance, fraction = 1) => (fraction * tolerance) ** 2 / squares.length,
  /** The fewest simplices that hold a share of the squared estimate (Dörfler, 1996). */
  dorfler(squares, _, fraction = 0.5) {
    const ascending = squares.toSorted();
    let wanted = fraction * sumOf(squares);
    let least = ascending.length - 1;
    while (least > 0 && (wanted -= ascending[least]) > 0) least--;
    return ascending[least];
  },
};

/** Indicators that differ only by rounding are treated alike, so that a symmetric mesh stays symmetric. */
const TIE = 1e-9;

/** The simplices to refine, for a species whose estimate exceeds its tolerance. */
export function mark(
  squares: Float64Array,
  tolerance: number,
  { marking, fraction }: AdaptSettings,
): Int32Array {
  const threshold = (1 - TIE) * THRESHOLDS[marking](squares, tolerance, fraction);
  return new Int32Array(squares.length)
    .map((_, simplex) => simplex)
    .filter((simplex) => squares[simplex] >= threshold);
}
