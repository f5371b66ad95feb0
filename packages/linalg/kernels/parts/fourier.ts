// Stockham's self-sorting Fourier transform, on two complex sequences at once. An element takes 32 bytes: both
// real parts, then both imaginary parts. `roots` lists exp(−2πik/n) as pairs of doubles.

const COS_72 = 0.30901699437494745;
const COS_144 = -0.8090169943749475;
const SIN_72 = 0.9510565162951535;
const SIN_144 = 0.5877852522924731;

function re(at: usize): v128 {
  return v128.load(at);
}

function im(at: usize): v128 {
  return v128.load(at, 16);
}

function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

function times(factor: f64, a: v128): v128 {
  return f64x2.mul(f64x2.splat(factor), a);
}

export function put(to: usize, real: v128, imaginary: v128): void {
  v128.store(to, real);
  v128.store(to, imaginary, 16);
}

export function putProduct(to: usize, real: v128, imaginary: v128, factor: usize): void {
  const cos = v128.load64_splat(factor);
  const sin = v128.load64_splat(factor, 8);
  v128.store(to, sub(f64x2.mul(real, cos), f64x2.mul(imaginary, sin)));
  v128.store(to, add(f64x2.mul(real, sin), f64x2.mul(imaginary, cos)), 16);
}

function putTurned(turned: bool, to: usize, real: v128, imaginary: v128, root: usize): void {
  if (turned) inline.always(putProduct(to, real, imaginary, root));
  else put(to, real, imaginary);
}

// A butterfly reads elements `gap` bytes apart and writes them `span` apart, the k-th turned by the root at
// k·turn. Constant arguments fold away where it is inlined.

function radix2(turned: bool, x: usize, gap: usize, y: usize, span: usize, roots: usize, turn: usize): void {
  put(y, add(re(x), re(x + gap)), add(im(x), im(x + gap)));
  inline.always(putTurned(turned, y + span, sub(re(x), re(x + gap)), sub(im(x), im(x + gap)), roots + turn));
}

function radix3(turned: bool, x: usize, gap: usize, y: usize, span: usize, roots: usize, turn: usize): void {
  const sumRe = add(re(x + gap), re(x + 2 * gap));
  const sumIm = add(im(x + gap), im(x + 2 * gap));
  const oddRe = times(0.8660254037844386, sub(im(x + gap), im(x + 2 * gap)));
  const oddIm = times(0.8660254037844386, sub(re(x + 2 * gap), re(x + gap)));
  const evenRe = sub(re(x), times(0.5, sumRe));
  const evenIm = sub(im(x), times(0.5, sumIm));
  put(y, add(re(x), sumRe), add(im(x), sumIm));
  inline.always(putTurned(turned, y + span, add(evenRe, oddRe), add(evenIm, oddIm), roots + turn));
  inline.always(putTurned(turned, y + 2 * span, sub(evenRe, oddRe), sub(evenIm, oddIm), roots + 2 * turn));
}

function radix4(turned: bool, x: usize, gap: usize, y: usize, span: usize, roots: usize, turn: usize): void {
  const re0 = re(x);
  const re2 = re(x + 2 * gap);
  const evenRe = add(re0, re2);
  const nearRe = sub(re0, re2);
  const im0 = im(x);
  const im2 = im(x + 2 * gap);
  const evenIm = add(im0, im2);
  const nearIm = sub(im0, im2);
  const re1 = re(x + gap);
  const re3 = re(x + 3 * gap);
  const oddRe = add(re1, re3);
  const farRe = sub(re1, re3);
  const im1 = im(x + gap);
  const im3 = im(x + 3 * gap);
  const oddIm = add(im1, im3);
  const farIm = sub(im1, im3);
  put(y, add(evenRe, oddRe), add(evenIm, oddIm));
  inline.always(putTurned(turned, y + 2 * span, sub(evenRe, oddRe), sub(evenIm, oddIm), roots + 2 * turn));
  inline.always(putTurned(turned, y + span, add(nearRe, farIm), sub(nearIm, farRe), roots + turn));
  inline.always(putTurned(turned, y + 3 * span, sub(nearRe, farIm), add(nearIm, farRe), roots + 3 * turn));
}

function blend(a: f64, x: v128, b: f64, y: v128): v128 {
  return add(times(a, x), times(b, y));
}

function radix5(x: usize, gap: usize, y: usize, span: usize, roots: usize, turn: usize): void {
  const outerRe = add(re(x + gap), re(x + 4 * gap));
  const innerRe = add(re(x + 2 * gap), re(x + 3 * gap));
  const outerIm = add(im(x + gap), im(x + 4 * gap));
  const innerIm = add(im(x + 2 * gap), im(x + 3 * gap));
  put(y, add(re(x), add(outerRe, innerRe)), add(im(x), add(outerIm, innerIm)));
  const outerOddRe = sub(im(x + gap), im(x + 4 * gap));
  const innerOddRe = sub(im(x + 2 * gap), im(x + 3 * gap));
  const outerOddIm = sub(re(x + 4 * gap), re(x + gap));
  const innerOddIm = sub(re(x + 3 * gap), re(x + 2 * gap));

  let evenRe = add(re(x), blend(COS_72, outerRe, COS_144, innerRe));
  let evenIm = add(im(x), blend(COS_72, outerIm, COS_144, innerIm));
  let oddRe = blend(SIN_72, outerOddRe, SIN_144, innerOddRe);
  let oddIm = blend(SIN_72, outerOddIm, SIN_144, innerOddIm);
  inline.always(putProduct(y + span, add(evenRe, oddRe), add(evenIm, oddIm), roots + turn));
  inline.always(putProduct(y + 4 * span, sub(evenRe, oddRe), sub(evenIm, oddIm), roots + 4 * turn));

  evenRe = add(re(x), blend(COS_144, outerRe, COS_72, innerRe));
  evenIm = add(im(x), blend(COS_144, outerIm, COS_72, innerIm));
  oddRe = blend(SIN_144, outerOddRe, -SIN_72, innerOddRe);
  oddIm = blend(SIN_144, outerOddIm, -SIN_72, innerOddIm);
  inline.always(putProduct(y + 2 * span, add(evenRe, oddRe), add(evenIm, oddIm), roots + 2 * turn));
  inline.always(putProduct(y + 3 * span, sub(evenRe, oddRe), sub(evenIm, oddIm), roots + 3 * turn));
}

/** Any odd radix, by the definition, with outputs k and radix − k sharing their sums. */
function radixOdd(
  radix: usize,
  x: usize,
  gap: usize,
  y: usize,
  span: usize,
  roots: usize,
  turn: usize,
): void {
  let totalRe = re(x);
  let totalIm = im(x);
  for (let k: usize = 1; k + k < radix; k++) {
    let evenRe = re(x);
    let evenIm = im(x);
    let oddRe = f64x2.splat(0);
    let oddIm = oddRe;
    let power = k;
    for (let low = x + gap, high = x + (radix - 1) * gap; low < high; low += gap, high -= gap) {
      const cos = v128.load64_splat(roots + power * (gap >> 1));
      const sin = v128.load64_splat(roots + power * (gap >> 1), 8);
      evenRe = add(evenRe, f64x2.mul(cos, add(re(low), re(high))));
      evenIm = add(evenIm, f64x2.mul(cos, add(im(low), im(high))));
      oddRe = add(oddRe, f64x2.mul(sin, sub(im(high), im(low))));
      oddIm = add(oddIm, f64x2.mul(sin, sub(re(low), re(high))));
      power = power + k < radix ? power + k : power + k - radix;
    }
    const mirror = radix - k;
    totalRe = add(totalRe, add(re(x + k * gap), re(x + mirror * gap)));
    totalIm = add(totalIm, add(im(x + k * gap), im(x + mirror * gap)));
    inline.always(putProduct(y + k * span, add(evenRe, oddRe), add(evenIm, oddIm), roots + k * turn));
    inline.always(
      putProduct(y + mirror * span, sub(evenRe, oddRe), sub(evenIm, oddIm), roots + mirror * turn),
    );
  }
  put(y, totalRe, totalIm);
}

function pass(radix: usize, turned: bool, bytes: usize, span: usize, x: usize, y: usize, roots: usize): void {
  const gap = bytes / radix;
  for (let block: usize = 0; block < gap; block += span) {
    const turn = block >> 1;
    for (let from = x + block, to = y + radix * block, end = from + span; from < end; from += 32, to += 32) {
      if (radix == 2) inline.always(radix2(turned, from, gap, to, span, roots, turn));
      else if (radix == 3) inline.always(radix3(turned, from, gap, to, span, roots, turn));
      else if (radix == 4) inline.always(radix4(turned, from, gap, to, span, roots, turn));
      else if (radix == 5) inline.always(radix5(from, gap, to, span, roots, turn));
      else inline.always(radixOdd(radix, from, gap, to, span, roots, turn));
    }
  }
}

export function turnedFours(bytes: usize, span: usize, x: usize, y: usize, roots: usize): void {
  inline.always(pass(4, true, bytes, span, x, y, roots));
}

export function lastFours(span: usize, x: usize, y: usize): void {
  for (const end = x + span; x < end; x += 32, y += 32) inline.always(radix4(false, x, span, y, span, 0, 0));
}

/** Transforms `x` with the help of `y`, and returns the one that holds the result. */
export function fourier(length: usize, x: usize, y: usize, roots: usize): usize {
  const bytes = length << 5;
  for (let rest = length, span: usize = 32; rest > 1;) {
    // Odd factors go first, so that the last pass, which turns nothing, is a radix 4.
    const twos = ctz(rest);
    let radix: usize = twos & 1 ? 2 : 4;
    if (rest >> twos > 1) for (radix = 3; rest % radix != 0;) radix += 2;
    if (rest == 4) lastFours(span, x, y);
    else if (radix == 4) turnedFours(bytes, span, x, y, roots);
    else if (radix == 2) inline.always(pass(2, true, bytes, span, x, y, roots));
    else if (radix == 3) inline.always(pass(3, true, bytes, span, x, y, roots));
    else if (radix == 5) inline.always(pass(5, true, bytes, span, x, y, roots));
    else inline.always(pass(radix, true, bytes, span, x, y, roots));
    const result = y;
    y = x;
    x = result;
    rest /= radix;
    span *= radix;
  }
  return x;
}
