// Arrays by index. Pointers are byte offsets into the arena.

export function real(array: usize, index: i32): f64 {
  return load<f64>(array + ((index as usize) << 3));
}

export function setReal(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((index as usize) << 3), value);
}

export function integer(array: usize, index: i32): i32 {
  return load<i32>(array + ((index as usize) << 2));
}

export function setInteger(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((index as usize) << 2), value);
}

/** The address of entry `index` of an array of doubles. */
export function realAt(array: usize, index: i32): usize {
  return array + ((index as usize) << 3);
}

/** y += a·x. */
export function addMultiple(count: i32, a: f64, x: usize, y: usize): void {
  const end = ((count & ~1) as usize) << 3;
  const pair = f64x2.splat(a);
  for (let at: usize = 0; at < end; at += 16) {
    v128.store(y + at, f64x2.add(v128.load(y + at), f64x2.mul(pair, v128.load(x + at))));
  }
  if (count & 1) store<f64>(y + end, load<f64>(y + end) + a * load<f64>(x + end));
}

export function sumOfLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
