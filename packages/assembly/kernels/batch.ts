// Moves values between whole arrays and a batch of elements. A batch holds rows of `stride` doubles, one
// column for each element; `stride` is a multiple of 8. `indices` = 0 stands for 0, 1, 2, …

function indexAt(indices: usize, position: usize): usize {
  return indices == 0 ? position : load<usize>(indices + (position << 2));
}

function addTo(pointer: usize, value: f64): void {
  store<f64>(pointer, load<f64>(pointer) + value);
}

/** batch[i][e] = array[indices[e][i]]. Spare columns repeat the last element, so that they stay harmless. */
export function gather(
  first: usize,
  count: usize,
  stride: usize,
  width: usize,
  indices: usize,
  array: usize,
  batch: usize,
): void {
  for (let e: usize = 0; e < stride; e++) {
    const start = (first + min(e, count - 1)) * width;
    for (let i: usize = 0; i < width; i++) {
      store<f64>(batch + ((i * stride + e) << 3), load<f64>(array + (indexAt(indices, start + i) << 3)));
    }
  }
}

/** array[indices[e][i]] += factor·batch[i][e], for the indices below `limit`. */
export function scatter(
  first: usize,
  count: usize,
  stride: usize,
  width: usize,
  indices: usize,
  batch: usize,
  limit: usize,
  factor: f64,
  array: usize,
): void {
  for (let e: usize = 0; e < count; e++) {
    for (let i: usize = 0; i < width; i++) {
      const index = indexAt(indices, (first + e) * width + i);
      if (index < limit) addTo(array + (index << 3), factor * load<f64>(batch + ((i * stride + e) << 3)));
    }
  }
}

/** out += table·batch, for a table of `rows` × `inner`. Zeros in the table are passed over. */
export function contract(
  stride: usize,
  rows: usize,
  inner: usize,
  table: usize,
  batch: usize,
  out: usize,
): void {
  const rowBytes = stride << 3;
  for (let row: usize = 0; row < rows; row++) {
    for (let at: usize = 0; at < rowBytes; at += 64) {
      const target = out + row * rowBytes + at;
      let a = v128.load(target);
      let b = v128.load(target, 16);
      let c = v128.load(target, 32);
      let d = v128.load(target, 48);
      let source = batch + at;
      const end = table + (((row + 1) * inner) << 3);
      for (let entry = end - (inner << 3); entry < end; entry += 8, source += rowBytes) {
        if (load<u64>(entry) << 1 == 0) continue;
        const weight = v128.load64_splat(entry);
        a = f64x2.add(a, f64x2.mul(weight, v128.load(source)));
        b = f64x2.add(b, f64x2.mul(weight, v128.load(source, 16)));
        c = f64x2.add(c, f64x2.mul(weight, v128.load(source, 32)));
        d = f64x2.add(d, f64x2.mul(weight, v128.load(source, 48)));
      }
      v128.store(target, a);
      v128.store(target, b, 16);
      v128.store(target, c, 32);
      v128.store(target, d, 48);
    }
  }
}

export function clear(count: usize, batch: usize): void {
  memory.fill(batch, 0, count << 3);
}

/** out[e] = Σᵢ weights[e][i]·batch[i][e]. */
export function weigh(
  first: usize,
  count: usize,
  stride: usize,
  width: usize,
  weights: usize,
  batch: usize,
  out: usize,
): void {
  for (let e: usize = 0; e < count; e++) {
    const own = weights + (((first + e) * width) << 3);
    let sum: f64 = 0;
    for (let i: usize = 0; i < width; i++) {
      sum += load<f64>(own + (i << 3)) * load<f64>(batch + ((i * stride + e) << 3));
    }
    store<f64>(out + (e << 3), sum);
  }
}

/**
 * out[i·right + j][e] += values[e]·a[e][i]·b[e][j]. Each element has its own `left` entries of `a` and
 * `right` of `b`, unless the step of that array is 0.
 */
export function addOuterProducts(
  first: usize,
  count: usize,
  stride: usize,
  values: usize,
  left: usize,
  a: usize,
  stepA: usize,
  right: usize,
  b: usize,
  stepB: usize,
  out: usize,
): void {
  for (let e: usize = 0; e < count; e++) {
    const value = load<f64>(values + (e << 3));
    for (let i: usize = 0; i < left; i++) {
      const row = value * load<f64>(a + (((first + e) * stepA + i) << 3));
      for (let j: usize = 0; j < right; j++) {
        addTo(
          out + (((i * right + j) * stride + e) << 3),
          row * load<f64>(b + (((first + e) * stepB + j) << 3)),
        );
      }
    }
  }
}

/**
 * Adds local matrices to a sparse one. `tests` and `trials` each point to (width, indices, limit, start);
 * `present` has an integer for each local entry, which is 0 if the pattern leaves it out.
 */
export function scatterMatrix(
  first: usize,
  count: usize,
  stride: usize,
  tests: usize,
  trials: usize,
  present: usize,
  batch: usize,
  rowStart: usize,
  column: usize,
  entries: usize,
): void {
  const height = load<usize>(tests);
  const width = load<usize>(trials);
  const rows = load<usize>(tests, 4);
  const rowLimit = load<usize>(tests, 8);
  const columns = load<usize>(trials, 4);
  const columnLimit = load<usize>(trials, 8);
  const firstColumn = load<usize>(trials, 12);
  rowStart += load<usize>(tests, 12) << 2;
  for (let e: usize = 0; e < count; e++) {
    for (let i: usize = 0; i < height; i++) {
      const row = indexAt(rows, (first + e) * height + i);
      if (row >= rowLimit) continue;
      const start = load<usize>(rowStart + (row << 2));
      let value = batch + ((i * width * stride + e) << 3);
      let flag = present + ((i * width) << 2);
      for (let at = (first + e) * width, end = at + width; at < end; at++, flag += 4, value += stride << 3) {
        const index = indexAt(columns, at);
        if (index >= columnLimit || load<i32>(flag) == 0) continue;
        addTo(entries + (inline.always(search(column, start, index + firstColumn)) << 3), load<f64>(value));
      }
    }
  }
}

/** The first position from `from` that holds `wanted`, which must be there. It compares sixteen at a time. */
function search(column: usize, from: usize, wanted: usize): usize {
  const copies = i32x4.splat(wanted as i32);
  let matches = 0;
  for (; matches == 0; from += 16) {
    const at = column + (from << 2);
    const low = i16x8.narrow_i32x4_s(i32x4.eq(v128.load(at), copies), i32x4.eq(v128.load(at, 16), copies));
    const high = i16x8.narrow_i32x4_s(
      i32x4.eq(v128.load(at, 32), copies),
      i32x4.eq(v128.load(at, 48), copies),
    );
    matches = i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
  }
  return from - 16 + ctz(matches);
}
