// Special functions that JavaScript lacks, each good to about 1e-14.

const SERIES_LIMIT = 2;

export function erf(x: number): number {
  if (!(Math.abs(x) < SERIES_LIMIT)) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  // Every term of this series has the same sign, so nothing cancels.
  let term = x;
  let sum = x;
  for (let n = 1; Math.abs(term) > 1e-17 * Math.abs(sum); n++) {
    term *= (2 * x * x) / (2 * n + 1);
    sum += term;
  }
  return (2 / Math.sqrt(Math.PI)) * Math.exp(-x * x) * sum;
}

export function erfc(x: number): number {
  if (x < SERIES_LIMIT) return 1 - erf(x);
  let fraction = x;
  for (let n = 80; n >= 1; n--) fraction = x + n / 2 / fraction;
  return Math.exp(-x * x) / Math.sqrt(Math.PI) / fraction;
}

/** B₂, B₄, … for the asymptotic series. */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730];
const ASYMPTOTIC_FROM = 12;

export function gamma(x: number): number {
  if (Number.isInteger(x) && x <= 0) return NaN;
  if (x > 172) return Infinity;
  if (x < 0.5) return Math.PI / (Math.sin(Math.PI * x) * gamma(1 - x));
  if (Number.isInteger(x)) return x === 1 ? 1 : (x - 1) * gamma(x - 1);
  if (x < ASYMPTOTIC_FROM) return gamma(x + 1) / x;
  const correction = BERNOULLI.reduce(
    (sum, b, k) => sum + b / ((2 * k + 2) * (2 * k + 1) * x ** (2 * k + 1)),
    0,
  );
  return Math.sqrt(2 * Math.PI) * Math.exp((x - 0.5) * Math.log(x) - x + correction);
}

export function digamma(x: number): number {
  if (Number.isInteger(x) && x <= 0) return NaN;
  if (x < 0.5) return digamma(1 - x) - Math.PI / Math.tan(Math.PI * x);
  if (x < ASYMPTOTIC_FROM) return digamma(x + 1) - 1 / x;
  return BERNOULLI.reduce((sum, b, k) => sum - b / ((2 * k + 2) * x ** (2 * k + 2)), Math.log(x) - 0.5 / x);
}
