// Products of a vector with a matrix that is stored by columns. Pointers are byte offsets into the arena.

/** y += factor·A·x. Four columns go together, so that y is read and written a quarter as often. */
export function addCombination(rows: usize, columns: usize, a: usize, factor: f64, x: usize, y: usize): void {
  const height = rows << 3;
  const even = (rows & ~1) << 3;
  for (let column: usize = 0; column < columns; column += 4) {
    // Past the last column, the weight is 0 and the column is the last one again.
    const last = columns - 1;
    const a0 = a + column * height;
    const a1 = a + min(column + 1, last) * height;
    const a2 = a + min(column + 2, last) * height;
    const a3 = a + min(column + 3, last) * height;
    const w0 = f64x2.splat(weight(x, column, columns, factor));
    const w1 = f64x2.splat(weight(x, column + 1, columns, factor));
    const w2 = f64x2.splat(weight(x, column + 2, columns, factor));
    const w3 = f64x2.splat(weight(x, column + 3, columns, factor));
    for (let at: usize = 0; at < height; at += 16) {
      const near = f64x2.add(f64x2.mul(w0, v128.load(a0 + at)), f64x2.mul(w1, v128.load(a1 + at)));
      const far = f64x2.add(f64x2.mul(w2, v128.load(a2 + at)), f64x2.mul(w3, v128.load(a3 + at)));
      const sum = f64x2.add(v128.load(y + at), f64x2.add(near, far));
      if (at < even) v128.store(y + at, sum);
      else store<f64>(y + at, f64x2.extract_lane(sum, 0));
    }
  }
}

function weight(x: usize, column: usize, columns: usize, factor: f64): f64 {
  return column < columns ? factor * load<f64>(x + (column << 3)) : 0;
}

/** y += factor·Aᵀ·x, two columns at a time. */
export function addProjection(rows: usize, columns: usize, a: usize, factor: f64, x: usize, y: usize): void {
  const height = rows << 3;
  const quads = (rows & ~3) << 3;
  for (let column: usize = 0; column < columns; column += 2) {
    const left = a + column * height;
    const right = a + min(column + 1, columns - 1) * height;
    let l0 = f64x2.splat(0);
    let l1 = l0;
    let r0 = l0;
    let r1 = l0;
    for (let at: usize = 0; at < quads; at += 32) {
      const low = v128.load(x + at);
      const high = v128.load(x + at, 16);
      l0 = f64x2.add(l0, f64x2.mul(low, v128.load(left + at)));
      l1 = f64x2.add(l1, f64x2.mul(high, v128.load(left + at, 16)));
      r0 = f64x2.add(r0, f64x2.mul(low, v128.load(right + at)));
      r1 = f64x2.add(r1, f64x2.mul(high, v128.load(right + at, 16)));
    }
    finish(f64x2.add(l0, l1), left, x, quads, height, factor, y + (column << 3));
    if (column + 1 < columns)
      finish(f64x2.add(r0, r1), right, x, quads, height, factor, y + ((column + 1) << 3));
  }
}

function finish(
  lanes: v128,
  column: usize,
  x: usize,
  from: usize,
  to: usize,
  factor: f64,
  target: usize,
): void {
  let sum = f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
  for (let at = from; at < to; at += 8) sum += load<f64>(column + at) * load<f64>(x + at);
  store<f64>(target, load<f64>(target) + factor * sum);
}

/** (x, y) = (c·x + s·y, c·y − s·x). */
export function rotate(count: usize, c: f64, s: f64, x: usize, y: usize): void {
  const even = (count & ~1) << 3;
  const cosine = f64x2.splat(c);
  const sine = f64x2.splat(s);
  for (let at: usize = 0; at < even; at += 16) {
    const first = v128.load(x + at);
    const second = v128.load(y + at);
    v128.store(x + at, f64x2.add(f64x2.mul(cosine, first), f64x2.mul(sine, second)));
    v128.store(y + at, f64x2.sub(f64x2.mul(cosine, second), f64x2.mul(sine, first)));
  }
  if (count & 1) {
    const first = load<f64>(x + even);
    const second = load<f64>(y + even);
    store<f64>(x + even, c * first + s * second);
    store<f64>(y + even, c * second - s * first);
  }
}
