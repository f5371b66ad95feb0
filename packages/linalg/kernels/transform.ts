// Real transforms of the lines of an array. Four lines at a time ride through one complex Fourier transform, as
// its two lanes and its real and imaginary parts. A stage of taps leads in and another leads out: each of its
// results is a sum of one or two inputs (listed in `sources`) times complex `weights`.
import { fourier, put, putProduct } from "./parts/fourier";

function pairAt(low: usize, high: usize): v128 {
  return v128.load64_lane(high, v128.load64_zero(low), 1);
}

function realPart(real: v128, imaginary: v128, weight: usize): v128 {
  return f64x2.sub(
    f64x2.mul(real, v128.load64_splat(weight)),
    f64x2.mul(imaginary, v128.load64_splat(weight, 8)),
  );
}

function imaginaryPart(real: v128, imaginary: v128, weight: usize): v128 {
  return f64x2.add(
    f64x2.mul(real, v128.load64_splat(weight, 8)),
    f64x2.mul(imaginary, v128.load64_splat(weight)),
  );
}

function gather(
  taps: usize,
  count: usize,
  sources: usize,
  weights: usize,
  step: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  to: usize,
): void {
  for (const end = to + (count << 5); to < end; to += 32, sources += 4 * taps, weights += 16 * taps) {
    let at = load<usize>(sources) * step;
    let low = pairAt(a + at, b + at);
    let high = pairAt(c + at, d + at);
    let real = inline.always(realPart(low, high, weights));
    let imaginary = inline.always(imaginaryPart(low, high, weights));
    if (taps == 2) {
      at = load<usize>(sources, 4) * step;
      low = pairAt(a + at, b + at);
      high = pairAt(c + at, d + at);
      real = f64x2.add(real, inline.always(realPart(low, high, weights + 16)));
      imaginary = f64x2.add(imaginary, inline.always(imaginaryPart(low, high, weights + 16)));
    }
    put(to, real, imaginary);
  }
}

function scatter(
  taps: usize,
  count: usize,
  sources: usize,
  weights: usize,
  step: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  from: usize,
): void {
  for (let at: usize = 0; at < count * step; at += step, sources += 4 * taps, weights += 16 * taps) {
    let source = from + (load<usize>(sources) << 5);
    let low = v128.load(source);
    let high = v128.load(source, 16);
    let real = inline.always(realPart(low, high, weights));
    let imaginary = inline.always(imaginaryPart(low, high, weights));
    if (taps == 2) {
      source = from + (load<usize>(sources, 4) << 5);
      low = v128.load(source);
      high = v128.load(source, 16);
      real = f64x2.add(real, inline.always(realPart(low, high, weights + 16)));
      imaginary = f64x2.add(imaginary, inline.always(imaginaryPart(low, high, weights + 16)));
    }
    v128.store64_lane(a + at, real, 0);
    v128.store64_lane(b + at, real, 1);
    v128.store64_lane(c + at, imaginary, 0);
    v128.store64_lane(d + at, imaginary, 1);
  }
}

function lineStart(line: usize, inner: usize, length: usize): usize {
  return ((line / inner) * inner * length + (line % inner)) << 3;
}

/**
 * Transforms lines `first` up to `last`, whose entries lie `inner` doubles apart. `x` may be `y`. With a `chirp`,
 * the middle is a convolution of `padded` entries (Bluestein, 1970). `scratch` holds 2·`padded` elements.
 */
export function transformLines(
  first: usize,
  last: usize,
  inner: usize,
  length: usize,
  padded: usize,
  roots: usize,
  chirp: usize,
  scratch: usize,
  tapsIn: usize,
  sourcesIn: usize,
  weightsIn: usize,
  sourcesOut: usize,
  weightsOut: usize,
  x: usize,
  y: usize,
): void {
  const step = inner << 3;
  const spare = scratch + (padded << 5);
  for (let line = first; line < last; line += 4) {
    const a = lineStart(line, inner, length);
    const b = lineStart(min(line + 1, last - 1), inner, length);
    const c = lineStart(min(line + 2, last - 1), inner, length);
    const d = lineStart(min(line + 3, last - 1), inner, length);
    if (tapsIn == 1)
      inline.always(gather(1, length, sourcesIn, weightsIn, step, x + a, x + b, x + c, x + d, scratch));
    else inline.always(gather(2, length, sourcesIn, weightsIn, step, x + a, x + b, x + c, x + d, scratch));
    for (let at = scratch + (length << 5); at < spare; at += 16) v128.store(at, f64x2.splat(0));
    let result = fourier(padded, scratch, spare, roots);
    if (chirp) {
      for (let k: usize = 0, at = result; k < padded; k++, at += 32) {
        inline.always(putProduct(at, v128.load(at), v128.load(at, 16), chirp + (k << 4)));
      }
      result = fourier(padded, result, scratch + spare - result, roots);
    }
    if (tapsIn == 1)
      inline.always(scatter(2, length, sourcesOut, weightsOut, step, y + a, y + b, y + c, y + d, result));
    else inline.always(scatter(1, length, sourcesOut, weightsOut, step, y + a, y + b, y + c, y + d, result));
  }
}

export { fourier };
