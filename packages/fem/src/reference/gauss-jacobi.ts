/** Gauss's rule on [0, 1] for the weight (1 − x)^alpha, scaled so that its weights add up to 1. */
export function gaussJacobi(count: number, alpha: number): { nodes: number[]; weights: number[] } {
  // The recurrence of the orthonormal Jacobi polynomials, on [−1, 1].
  const diagonal = (k: number): number =>
    alpha === 0 ? 0 : -(alpha ** 2) / ((2 * k + alpha) * (2 * k + alpha + 2));
  const offDiagonal = (k: number): number =>
    k === 0 ? 0 : (2 * k * (k + alpha)) / ((2 * k + alpha) * Math.sqrt((2 * k + alpha) ** 2 - 1));
  const polynomialsAt = (x: number): number[] => {
    const values = [1];
    for (let k = 0; k < count; k++) {
      values.push(
        ((x - diagonal(k)) * values[k] - offDiagonal(k) * (values[k - 1] ?? 0)) / offDiagonal(k + 1),
      );
    }
    return values;
  };
  // They form a Sturm sequence: it changes sign once for each root above x.
  const rootsAbove = (x: number): number =>
    polynomialsAt(x).filter((value, k, values) => k > 0 && value < 0 !== values[k - 1] < 0).length;

  const roots = Array.from({ length: count }, (_, root) => {
    let [low, high] = [-1, 1];
    for (let halving = 0; halving < 60; halving++) {
      const middle = (low + high) / 2;
      if (rootsAbove(middle) >= count - root) low = middle;
      else high = middle;
    }
    return (low + high) / 2;
  });
  return {
    nodes: roots.map((root) => (1 + root) / 2),
    weights: roots.map((root) => 1 / polynomialsAt(root).reduce((sum, value) => sum + value ** 2, 0)),
  };
}
