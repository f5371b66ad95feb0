// Loops over vectors of doubles, most of them over the entries `first` up to `last`. Pointers are byte offsets
// into the arena.

/** Where the last whole pair of a range ends, in bytes. */
function endOfPairs(first: usize, last: usize): usize {
  return (last - ((last - first) & 1)) << 3;
}

/** out = a·x + b·y. `out` may be `x` or `y`. */
export function combine(first: usize, last: usize, a: f64, x: usize, b: f64, y: usize, out: usize): void {
  const end = endOfPairs(first, last);
  const pairA = f64x2.splat(a);
  const pairB = f64x2.splat(b);
  for (let at = first << 3; at < end; at += 16) {
    const sum = f64x2.add(f64x2.mul(pairA, v128.load(x + at)), f64x2.mul(pairB, v128.load(y + at)));
    v128.store(out + at, sum);
  }
  if (end < last << 3) store<f64>(out + end, a * load<f64>(x + end) + b * load<f64>(y + end));
}

/** out = a·x. */
export function scale(first: usize, last: usize, a: f64, x: usize, out: usize): void {
  const end = endOfPairs(first, last);
  const pair = f64x2.splat(a);
  for (let at = first << 3; at < end; at += 16) v128.store(out + at, f64x2.mul(pair, v128.load(x + at)));
  if (end < last << 3) store<f64>(out + end, a * load<f64>(x + end));
}

export function fill(first: usize, last: usize, value: f64, out: usize): void {
  const end = endOfPairs(first, last);
  const pair = f64x2.splat(value);
  for (let at = first << 3; at < end; at += 16) v128.store(out + at, pair);
  if (end < last << 3) store<f64>(out + end, value);
}

/** out = x·y, entry by entry. */
export function multiplyEntries(first: usize, last: usize, x: usize, y: usize, out: usize): void {
  const end = endOfPairs(first, last);
  for (let at = first << 3; at < end; at += 16)
    v128.store(out + at, f64x2.mul(v128.load(x + at), v128.load(y + at)));
  if (end < last << 3) store<f64>(out + end, load<f64>(x + end) * load<f64>(y + end));
}

export function dot(first: usize, last: usize, x: usize, y: usize): f64 {
  const end = (last - ((last - first) & 3)) << 3;
  let low = f64x2.splat(0);
  let high = low;
  for (let at = first << 3; at < end; at += 32) {
    low = f64x2.add(low, f64x2.mul(v128.load(x + at), v128.load(y + at)));
    high = f64x2.add(high, f64x2.mul(v128.load(x + at, 16), v128.load(y + at, 16)));
  }
  low = f64x2.add(low, high);
  let sum = f64x2.extract_lane(low, 0) + f64x2.extract_lane(low, 1);
  for (let at = end; at < last << 3; at += 8) sum += load<f64>(x + at) * load<f64>(y + at);
  return sum;
}

/** The largest magnitude, or NaN if any entry is NaN. */
export function maxNorm(first: usize, last: usize, x: usize): f64 {
  const end = (last - ((last - first) & 3)) << 3;
  let low = f64x2.splat(0);
  let high = low;
  // pmax is one instruction but passes over NaN, so NaN is looked for apart.
  let unordered = low;
  for (let at = first << 3; at < end; at += 32) {
    const one = v128.load(x + at);
    const other = v128.load(x + at, 16);
    low = f64x2.pmax(low, f64x2.abs(one));
    high = f64x2.pmax(high, f64x2.abs(other));
    unordered = v128.or(unordered, v128.or(f64x2.ne(one, one), f64x2.ne(other, other)));
  }
  if (v128.any_true(unordered)) return NaN;
  low = f64x2.pmax(low, high);
  let largest = max(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1));
  for (let at = end; at < last << 3; at += 8) largest = max(largest, abs(load<f64>(x + at)));
  return largest;
}

/** out = base + a·w + b·x + c·y + d·z, added in that order. `out` may be `base`. */
export function addFour(
  first: usize,
  last: usize,
  base: usize,
  a: f64,
  w: usize,
  b: f64,
  x: usize,
  c: f64,
  y: usize,
  d: f64,
  z: usize,
  out: usize,
): void {
  const end = last << 3;
  const pairA = f64x2.splat(a);
  const pairB = f64x2.splat(b);
  const pairC = f64x2.splat(c);
  const pairD = f64x2.splat(d);
  for (let at = first << 3; at < end; at += 16) {
    let sum = f64x2.add(v128.load(base + at), f64x2.mul(pairA, v128.load(w + at)));
    sum = f64x2.add(sum, f64x2.mul(pairB, v128.load(x + at)));
    sum = f64x2.add(sum, f64x2.mul(pairC, v128.load(y + at)));
    sum = f64x2.add(sum, f64x2.mul(pairD, v128.load(z + at)));
    if (at + 8 < end) v128.store(out + at, sum);
    else store<f64>(out + at, f64x2.extract_lane(sum, 0));
  }
}

/** out = base + a·w + b·x, added in that order. `out` may be `base`. */
export function addTwo(
  first: usize,
  last: usize,
  base: usize,
  a: f64,
  w: usize,
  b: f64,
  x: usize,
  out: usize,
): void {
  const end = last << 3;
  const pairA = f64x2.splat(a);
  const pairB = f64x2.splat(b);
  for (let at = first << 3; at < end; at += 16) {
    let sum = f64x2.add(v128.load(base + at), f64x2.mul(pairA, v128.load(w + at)));
    sum = f64x2.add(sum, f64x2.mul(pairB, v128.load(x + at)));
    if (at + 8 < end) v128.store(out + at, sum);
    else store<f64>(out + at, f64x2.extract_lane(sum, 0));
  }
}
