export interface Equilibrium {
  /** The share of the interval that the left phase takes: 0 or 1 if only one phase is left. */
  readonly share: number;
  readonly left: readonly number[];
  readonly right: readonly number[];
}

/**
 * The state of least free energy with these mean fractions m. Two phases coexist exactly when Σ m K > 1 and
 * Σ m/K > 1 (Cancès, Cauvin-Vila, Chainais-Hillairet and Ehrlacher, 2024).
 * @param ratios K: the fraction on the right over that on the left, where nothing is exchanged.
 */
export function equilibrium(means: readonly number[], ratios: readonly number[]): Equilibrium {
  const leftAt = (share: number): number[] =>
    means.map((mean, i) => mean / (share + (1 - share) * ratios[i]));
  // Σ right − Σ left, which rises with the share: from 1 − Σ m/K to Σ m K − 1.
  const imbalance = (share: number): number =>
    leftAt(share).reduce((sum, value, i) => sum + value * (ratios[i] - 1), 0);
  if (imbalance(0) >= 0) return { share: 0, left: means, right: means };
  if (imbalance(1) <= 0) return { share: 1, left: means, right: means };
  let [low, share, high] = [0, 0.5, 1];
  for (; low < share && share < high; share = (low + high) / 2) {
    if (imbalance(share) < 0) low = share;
    else high = share;
  }
  const left = leftAt(share);
  return { share, left, right: left.map((value, i) => value * ratios[i]) };
}
