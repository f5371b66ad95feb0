// Real transforms of the lines of an array. Four lines at a time ride through one complex Fourier transform, as
// its two lanes and its real and imaginary parts. Single entries lead in and couples lead out, or for the inverse
// the other way round.
import { fourier, putProduct } from "./parts/fourier";
import {
  COUPLE_BYTES,
  gatherCouples,
  gatherSingles,
  scatterCouples,
  scatterSingles,
  SINGLE_BYTES,
} from "./parts/stages";

function multiply(count: usize, factors: usize, at: usize): void {
  for (const end = at + (count << 5); at < end; at += 32, factors += 16)
    inline.always(putProduct(at, v128.load(at), v128.load(at, 16), factors));
}

function lineStart(line: usize, inner: usize, length: usize): usize {
  return ((line / inner) * inner * length + (line % inner)) << 3;
}

/**
 * Transforms lines `first` up to `last`, whose entries lie `inner` doubles apart. `x` may be `y`. `before` and
 * `after`, unless 0, list complex factors of the elements. With a `chirp`, the middle is a convolution of `padded`
 * elements (Bluestein, 1970). `scratch` holds 2·`padded` elements.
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
  inverse: bool,
  before: usize,
  after: usize,
  singles: usize,
  couples: usize,
  coupleCount: usize,
  x: usize,
  y: usize,
): void {
  const spare = scratch + (padded << 5);
  const singlesEnd = singles + SINGLE_BYTES * length;
  const couplesEnd = couples + COUPLE_BYTES * coupleCount;
  for (let line = first; line < last; line += 4) {
    const a = lineStart(line, inner, length);
    const b = lineStart(min(line + 1, last - 1), inner, length);
    const c = lineStart(min(line + 2, last - 1), inner, length);
    const d = lineStart(min(line + 3, last - 1), inner, length);
    if (inverse) gatherCouples(couples, couplesEnd, x + a, x + b, x + c, x + d, scratch);
    else gatherSingles(singles, singlesEnd, x + a, x + b, x + c, x + d, scratch);
    if (before) multiply(length, before, scratch);
    for (let at = scratch + (length << 5); at < spare; at += 16) v128.store(at, f64x2.splat(0));
    let result = fourier(padded, scratch, spare, roots);
    if (chirp) {
      multiply(padded, chirp, result);
      result = fourier(padded, result, scratch + spare - result, roots);
    }
    if (after) multiply(padded, after, result);
    if (inverse) scatterSingles(singles, singlesEnd, y + a, y + b, y + c, y + d, result);
    else scatterCouples(couples, couplesEnd, y + a, y + b, y + c, y + d, result);
  }
}

// The compiler does not merge an exported function into its caller, where its loop would be short of registers.
export { fourier, gatherCouples, gatherSingles, scatterCouples, scatterSingles };
export { turnedFours, lastFours } from "./parts/fourier";
