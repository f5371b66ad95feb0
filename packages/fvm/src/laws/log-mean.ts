const SERIES_BELOW = 0.01;

/** (a − b)/(ln a − ln b), and 0 unless both are positive. */
export function logMean(a: number, b: number): number {
  if (a <= 0 || b <= 0) return 0;
  const z = (a - b) / (a + b);
  return Math.abs(z) < SERIES_BELOW ? (a + b) / 2 / atanhOver(z) : (a - b) / logRatio(a, b);
}

/** The derivative by `a`, given the mean. */
export function logMeanSlope(a: number, b: number, mean: number): number {
  if (mean === 0) return 0;
  const z = (a - b) / (a + b);
  if (Math.abs(z) >= SERIES_BELOW) return ((1 - mean / a) * mean) / (a - b);
  const series = atanhOver(z);
  const slope = z * (2 / 3 + z * z * (4 / 5 + (6 / 7) * z * z));
  return (1 - (slope * (1 - z)) / series) / (2 * series);
}

/** atanh(z)/z for small z, where the closed form cancels. */
function atanhOver(z: number): number {
  const square = z * z;
  return 1 + square * (1 / 3 + square * (1 / 5 + square / 7));
}

function logRatio(a: number, b: number): number {
  const direct = Math.log(a / b);
  return Number.isFinite(direct) ? direct : Math.log(a) - Math.log(b);
}
