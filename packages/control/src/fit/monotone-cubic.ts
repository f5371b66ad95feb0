/**
 * A curve through values at even steps, with `between` more points in each step. It is Hermite's cubic with the
 * harmonic mean of the secants for slopes (Fritsch and Butland, 1984), so it never overshoots.
 */
export function monotoneCubic(values: readonly number[], between: number): number[] {
  const secants = values.slice(1).map((value, i) => value - values[i]);
  const slopes = values.map((_, i) => {
    const [left, right] = [secants[i - 1] ?? secants[i], secants[i] ?? secants[i - 1]];
    return left * right > 0 ? (2 * left * right) / (left + right) : 0;
  });
  const inside = secants.flatMap((secant, i) =>
    Array.from({ length: between + 1 }, (_, k) => {
      const s = k / (between + 1);
      return (
        values[i] + s * s * (3 - 2 * s) * secant + s * (1 - s) * ((1 - s) * slopes[i] - s * slopes[i + 1])
      );
    }),
  );
  return [...inside, ...values.slice(-1)];
}
