const SERIES_TERMS = 18;

/** φₖ(z) = Σ zʲ/(j + k)!, so that φ₀ is the exponential. Near 0 the closed form would cancel. */
export function phi(k: number, z: number): number {
  let factorial = 1;
  if (Math.abs(z) >= 1) {
    let value = Math.exp(z);
    for (let j = 0; j < k; factorial *= ++j) value = (value - 1 / factorial) / z;
    return value;
  }
  let sum = 1;
  for (let j = SERIES_TERMS; j >= 1; j--) sum = 1 + (sum * z) / (j + k);
  for (let j = 2; j <= k; j++) factorial *= j;
  return sum / factorial;
}
