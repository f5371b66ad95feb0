// exp, ln and powers on both lanes at once, to within a few units in the last place.
import type { Operation } from "../tree.js";
import type { Lanes, Pair } from "./lanes.js";

/** ln 2 in two parts. The first has so few bits that its product with any exponent is exact. */
const LN2_HIGH = 726817 / 2 ** 20;
const LN2_LOW = 4.7493250390316726e-7;
/** Adding this rounds to a whole number, and leaves that number in the low bits. */
const ROUNDER = 1.5 * 2 ** 52;
const [FRACTION_BITS, BIAS] = [52, 1023];
const SMALLEST_NORMAL = 2 ** -1022;
/** Beyond this, exp is 0 or infinite. */
const LARGEST_EXPONENT = 750;
/** Splits a double into halves whose products are exact (Dekker, 1971). */
const SPLITTER = 2 ** 27 + 1;

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
/** (exp r − 1 − r)/r², for |r| ≤ ½ ln 2. */
const EXP_SERIES = Array.from({ length: 12 }, (_, k) => 1 / factorial(k + 2));
/** (2 artanh s − 2s)/s³ in powers of s², for |s| < 0.172. */
const ARTANH_SERIES = Array.from({ length: 10 }, (_, k) => 2 / (2 * k + 3));

/** A result, and the mask of the lanes in which it does not hold, if there can be any. */
export interface Approximation {
  readonly value: Pair;
  readonly irregular?: Pair;
}

/** exp(x + tail), for held values with |x| ≤ `LARGEST_EXPONENT` and a tail far below 1. */
function exponential(lanes: Lanes, x: Pair, tail?: Pair): Pair {
  const k = lanes.hold(lanes.apply("f64x2.nearest", lanes.mul(x, Math.LOG2E)));
  const low = lanes.mul(k, LN2_LOW);
  const r = lanes.hold(lanes.sub(lanes.sub(x, lanes.mul(k, LN2_HIGH)), tail ? lanes.sub(low, tail) : low));
  const series = lanes.add(1, lanes.add(r, lanes.mul(lanes.mul(r, r), lanes.polynomial(EXP_SERIES, r))));
  const twoTo = (whole: Pair): Pair =>
    lanes.shift("i64x2.shl", lanes.add(whole, ROUNDER + BIAS), FRACTION_BITS);
  // 2ᵏ comes in two factors, since it may itself be out of range.
  const half = lanes.hold(lanes.apply("f64x2.floor", lanes.mul(k, 0.5)));
  return lanes.mul(lanes.mul(series, twoTo(half)), twoTo(lanes.sub(k, half)));
}

/** ln x for a normal positive x, as the sum of two exact parts and a small one. */
function logarithm(lanes: Lanes, x: Pair): { whole: Pair; fraction: Pair; rest: Pair } {
  // x = 2ᵉ·(1 + f), with 1 + f between √½ and √2.
  const moved = lanes.apply("i64x2.add", lanes.apply("i64x2.sub", x, Math.SQRT1_2), 1);
  const biased = lanes.hold(lanes.shift("i64x2.shr_u", moved, FRACTION_BITS));
  const e = lanes.hold(lanes.sub(lanes.apply("v128.or", biased, 2 ** 52), 2 ** 52 + BIAS));
  const mantissa = lanes.apply(
    "i64x2.sub",
    lanes.apply("i64x2.add", x, 1),
    lanes.shift("i64x2.shl", biased, FRACTION_BITS),
  );
  const f = lanes.hold(lanes.sub(mantissa, 1));
  // ln(1 + f) = 2 artanh s, and 2s = f − s·f.
  const s = lanes.hold(lanes.apply("f64x2.div", f, lanes.add(f, 2)));
  const square = lanes.hold(lanes.mul(s, s));
  const shortfall = lanes.mul(s, lanes.sub(f, lanes.mul(square, lanes.polynomial(ARTANH_SERIES, square))));
  return {
    whole: lanes.hold(lanes.mul(e, LN2_HIGH)),
    fraction: f,
    rest: lanes.hold(lanes.sub(lanes.mul(e, LN2_LOW), shortfall)),
  };
}

function isNormal(lanes: Lanes, x: Pair): Pair {
  return lanes.apply(
    "v128.and",
    lanes.apply("f64x2.ge", x, SMALLEST_NORMAL),
    lanes.apply("f64x2.lt", x, Infinity),
  );
}

function upperHalf(lanes: Lanes, x: Pair): Pair {
  const spread = lanes.hold(lanes.mul(x, SPLITTER));
  return lanes.hold(lanes.sub(spread, lanes.sub(spread, x)));
}

function exp(lanes: Lanes, x: Pair): Approximation {
  // In this order both pass NaN on.
  const bounded = lanes.apply(
    "f64x2.pmax",
    lanes.apply("f64x2.pmin", x, LARGEST_EXPONENT),
    -LARGEST_EXPONENT,
  );
  return { value: exponential(lanes, lanes.hold(bounded)) };
}

function ln(lanes: Lanes, x: Pair): Approximation {
  const { whole, fraction, rest } = logarithm(lanes, x);
  return {
    value: lanes.add(whole, lanes.add(fraction, rest)),
    irregular: lanes.apply("v128.not", isNormal(lanes, x)),
  };
}

/** y·ln x is carried in two parts, or its rounding error would grow with its size. */
function power(lanes: Lanes, x: Pair, y: Pair): Approximation {
  const { whole, fraction, rest } = logarithm(lanes, x);
  const logHigh = upperHalf(lanes, lanes.hold(lanes.add(whole, lanes.add(fraction, rest))));
  const logLow = lanes.add(lanes.add(lanes.sub(whole, logHigh), fraction), rest);
  const yHigh = upperHalf(lanes, y);
  const high = lanes.hold(lanes.mul(yHigh, logHigh));
  const low = lanes.hold(lanes.add(lanes.mul(lanes.sub(y, yHigh), logHigh), lanes.mul(y, logLow)));
  const inRange = lanes.apply("f64x2.le", lanes.apply("f64x2.abs", high), LARGEST_EXPONENT);
  return {
    value: exponential(lanes, high, low),
    irregular: lanes.apply("v128.not", lanes.apply("v128.and", isNormal(lanes, x), inRange)),
  };
}

export const ELEMENTARY: Partial<Record<Operation, (lanes: Lanes, ...args: Pair[]) => Approximation>> = {
  exp,
  ln,
  "^": power,
};
