// The ways between four lines of an array, which start at a, b, c and d, and the elements of a Fourier transform.
// Each follows a table from `record` up to `end`, whose layout is in src/transform/stages.ts.
import { put } from "./fourier";

export const SINGLE_BYTES: usize = 16;
export const COUPLE_BYTES: usize = 48;

function pairAt(low: usize, high: usize): v128 {
  return v128.load64_lane(high, v128.load64_zero(low), 1);
}

function putPair(low: usize, high: usize, pair: v128): void {
  store<f64>(low, f64x2.extract_lane(pair, 0));
  v128.store64_lane(high, pair, 1);
}

export function gatherSingles(
  record: usize,
  end: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  elements: usize,
): void {
  for (; record < end; record += SINGLE_BYTES) {
    const at = load<usize>(record);
    const sign = v128.load64_splat(record, 8);
    const real = f64x2.mul(sign, pairAt(a + at, b + at));
    const imaginary = f64x2.mul(sign, pairAt(c + at, d + at));
    put(elements + load<usize>(record, 4), real, imaginary);
  }
}

export function scatterSingles(
  record: usize,
  end: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  elements: usize,
): void {
  for (; record < end; record += SINGLE_BYTES) {
    const at = load<usize>(record);
    const from = elements + load<usize>(record, 4);
    const sign = v128.load64_splat(record, 8);
    putPair(a + at, b + at, f64x2.mul(sign, v128.load(from)));
    putPair(c + at, d + at, f64x2.mul(sign, v128.load(from, 16)));
  }
}

/** Each of two entries is cos·(p + q) + i·sin·(p − q), for two elements p and q. */
export function scatterCouples(
  record: usize,
  end: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  elements: usize,
): void {
  for (; record < end; record += COUPLE_BYTES) {
    const p = elements + load<usize>(record, 8);
    const q = elements + load<usize>(record, 12);
    const pRe = v128.load(p);
    const qRe = v128.load(q);
    const pIm = v128.load(p, 16);
    const qIm = v128.load(q, 16);
    const sumRe = f64x2.add(pRe, qRe);
    const sumIm = f64x2.add(pIm, qIm);
    const oddRe = f64x2.sub(qIm, pIm);
    const oddIm = f64x2.sub(pRe, qRe);

    let at = load<usize>(record);
    let cos = v128.load64_splat(record, 16);
    let sin = v128.load64_splat(record, 24);
    putPair(a + at, b + at, blend(cos, sumRe, sin, oddRe));
    putPair(c + at, d + at, blend(cos, sumIm, sin, oddIm));
    at = load<usize>(record, 4);
    cos = v128.load64_splat(record, 32);
    sin = v128.load64_splat(record, 40);
    putPair(a + at, b + at, blend(cos, sumRe, sin, oddRe));
    putPair(c + at, d + at, blend(cos, sumIm, sin, oddIm));
  }
}

/** The transpose of `scatterCouples`. */
export function gatherCouples(
  record: usize,
  end: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  elements: usize,
): void {
  for (; record < end; record += COUPLE_BYTES) {
    let at = load<usize>(record);
    const oneRe = pairAt(a + at, b + at);
    const oneIm = pairAt(c + at, d + at);
    at = load<usize>(record, 4);
    const otherRe = pairAt(a + at, b + at);
    const otherIm = pairAt(c + at, d + at);
    const oneCos = v128.load64_splat(record, 16);
    const oneSin = v128.load64_splat(record, 24);
    const otherCos = v128.load64_splat(record, 32);
    const otherSin = v128.load64_splat(record, 40);
    const evenRe = blend(oneCos, oneRe, otherCos, otherRe);
    const evenIm = blend(oneCos, oneIm, otherCos, otherIm);
    const oddRe = blend(oneSin, oneRe, otherSin, otherRe);
    const oddIm = blend(oneSin, oneIm, otherSin, otherIm);
    put(elements + load<usize>(record, 8), f64x2.sub(evenRe, oddIm), f64x2.add(evenIm, oddRe));
    put(elements + load<usize>(record, 12), f64x2.add(evenRe, oddIm), f64x2.sub(evenIm, oddRe));
  }
}

function blend(a: v128, x: v128, b: v128, y: v128): v128 {
  return f64x2.add(f64x2.mul(a, x), f64x2.mul(b, y));
}
