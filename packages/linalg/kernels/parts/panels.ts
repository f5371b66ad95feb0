// A unit triangular factor is one stream, which the forward sweep reads upwards and the backward sweep downwards.
// Each front is cut into panels of four columns, and a last narrower one. A panel holds its triangle by rows,
// with the inverse pivots on the diagonal, and then its other rows.
import { integer, real, realAt, setReal, sumOfLanes } from "./memory";

/** Appends the first `count` columns of a front, or with `transposed` its rows divided by their pivots. */
export function storePanels(a: usize, size: i32, count: i32, transposed: bool, to: usize): void {
  for (let first = 0; first < count; first += 4) {
    const last = min(first + 4, count);
    const triangle = to;
    for (let i = first; i < size; i++) {
      for (let j = first, diagonal = 0; j < min(last, i + 1); j++, to += 8, diagonal += j - first + 1) {
        if (i == j) store<f64>(to, 1 / real(a, j * size + j));
        else
          store<f64>(
            to,
            transposed ? real(a, i * size + j) * real(triangle, diagonal) : real(a, j * size + i),
          );
      }
    }
  }
}

/** Solves with one panel of L and D. `width` is a constant at each call, so its tests fold away. */
function forwardPanel(
  width: i32,
  rows: i32,
  at: usize,
  labels: usize,
  targets: usize,
  b: usize,
  x: usize,
): usize {
  const x0 = real(b, integer(labels, 0));
  let x1: f64 = 0;
  let x2: f64 = 0;
  let x3: f64 = 0;
  setReal(x, integer(targets, 0), x0 * real(at, 0));
  if (width > 1) {
    x1 = real(b, integer(labels, 1)) - real(at, 1) * x0;
    setReal(x, integer(targets, 1), x1 * real(at, 2));
  }
  if (width > 2) {
    x2 = real(b, integer(labels, 2)) - real(at, 3) * x0 - real(at, 4) * x1;
    setReal(x, integer(targets, 2), x2 * real(at, 5));
  }
  if (width > 3) {
    x3 = real(b, integer(labels, 3)) - real(at, 6) * x0 - real(at, 7) * x1 - real(at, 8) * x2;
    setReal(x, integer(targets, 3), x3 * real(at, 9));
  }
  at = realAt(at, (width * (width + 1)) >> 1);
  const low = f64x2(x0, x1);
  const high = f64x2(x2, x3);
  const end = labels + ((rows as usize) << 2);
  let label = labels + ((width as usize) << 2);
  for (; width == 4 && label + 4 < end; label += 8, at += 64) {
    const upper = f64x2.add(f64x2.mul(v128.load(at), low), f64x2.mul(v128.load(at, 16), high));
    const lower = f64x2.add(f64x2.mul(v128.load(at, 32), low), f64x2.mul(v128.load(at, 48), high));
    const sums = f64x2.add(v128.shuffle<f64>(upper, lower, 0, 2), v128.shuffle<f64>(upper, lower, 1, 3));
    const first = realAt(b, load<i32>(label));
    const second = realAt(b, load<i32>(label, 4));
    const values = f64x2.sub(v128.load64_lane(second, v128.load64_zero(first), 1), sums);
    v128.store64_lane(first, values, 0);
    v128.store64_lane(second, values, 1);
  }
  for (; label < end; label += 4, at = realAt(at, width)) {
    let sum: f64;
    if (width == 1) sum = load<f64>(at) * x0;
    else if (width == 2) sum = load<f64>(at) * x0 + load<f64>(at, 8) * x1;
    else if (width == 3) sum = sumOfLanes(f64x2.mul(v128.load(at), low)) + load<f64>(at, 16) * x2;
    else sum = sumOfLanes(f64x2.add(f64x2.mul(v128.load(at), low), f64x2.mul(v128.load(at, 16), high)));
    const target = realAt(b, load<i32>(label));
    store<f64>(target, load<f64>(target) - sum);
  }
  return at;
}

/** Solves with the transpose of the panel that ends at `at`, and returns its start. */
function backwardPanel(width: i32, rows: i32, at: usize, labels: usize, x: usize): usize {
  let low = f64x2.splat(0);
  let high = low;
  const first = labels + ((width as usize) << 2);
  let label = labels + ((rows as usize) << 2);
  while (width == 4 && label > first + 4) {
    label -= 8;
    at -= 64;
    const upper = v128.load64_splat(realAt(x, load<i32>(label)));
    const lower = v128.load64_splat(realAt(x, load<i32>(label, 4)));
    low = f64x2.add(low, f64x2.add(f64x2.mul(upper, v128.load(at)), f64x2.mul(lower, v128.load(at, 32))));
    high = f64x2.add(
      high,
      f64x2.add(f64x2.mul(upper, v128.load(at, 16)), f64x2.mul(lower, v128.load(at, 48))),
    );
  }
  while (label > first) {
    label -= 4;
    at = realAt(at, -width);
    const known = v128.load64_splat(realAt(x, load<i32>(label)));
    low = f64x2.add(low, f64x2.mul(known, width > 1 ? v128.load(at) : v128.load64_zero(at)));
    if (width > 2)
      high = f64x2.add(high, f64x2.mul(known, width > 3 ? v128.load(at, 16) : v128.load64_zero(at, 16)));
  }
  at = realAt(at, -((width * (width + 1)) >> 1));
  let sum0 = f64x2.extract_lane(low, 0);
  let sum1 = f64x2.extract_lane(low, 1);
  let sum2 = f64x2.extract_lane(high, 0);
  if (width > 3) {
    const x3 = subtractFrom(x, integer(labels, 3), f64x2.extract_lane(high, 1));
    sum0 += real(at, 6) * x3;
    sum1 += real(at, 7) * x3;
    sum2 += real(at, 8) * x3;
  }
  if (width > 2) {
    const x2 = subtractFrom(x, integer(labels, 2), sum2);
    sum0 += real(at, 3) * x2;
    sum1 += real(at, 4) * x2;
  }
  if (width > 1) sum0 += real(at, 1) * subtractFrom(x, integer(labels, 1), sum1);
  subtractFrom(x, integer(labels, 0), sum0);
  return at;
}

function subtractFrom(x: usize, index: i32, amount: f64): f64 {
  const value = real(x, index) - amount;
  setReal(x, index, value);
  return value;
}

/** Reads `b` by `labels` and writes the pivots' values to `x` by `targets`. Returns the end of the front. */
export function forwardFront(
  size: i32,
  count: i32,
  at: usize,
  labels: usize,
  targets: usize,
  b: usize,
  x: usize,
): usize {
  for (; count >= 4; count -= 4, size -= 4, labels += 16, targets += 16) {
    at = inline.always(forwardPanel(4, size, at, labels, targets, b, x));
  }
  if (count == 3) return inline.always(forwardPanel(3, size, at, labels, targets, b, x));
  if (count == 2) return inline.always(forwardPanel(2, size, at, labels, targets, b, x));
  if (count == 1) return inline.always(forwardPanel(1, size, at, labels, targets, b, x));
  return at;
}

/** Takes the end of a front and returns its start. */
export function backwardFront(size: i32, count: i32, at: usize, labels: usize, x: usize): usize {
  let first = count & ~3;
  const rest = labels + ((first as usize) << 2);
  if (count - first == 3) at = inline.always(backwardPanel(3, size - first, at, rest, x));
  else if (count - first == 2) at = inline.always(backwardPanel(2, size - first, at, rest, x));
  else if (count - first == 1) at = inline.always(backwardPanel(1, size - first, at, rest, x));
  for (first -= 4; first >= 0; first -= 4) {
    at = inline.always(backwardPanel(4, size - first, at, labels + ((first as usize) << 2), x));
  }
  return at;
}
