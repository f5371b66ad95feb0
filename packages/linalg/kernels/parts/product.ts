// The dense product on packed blocks (Goto and van de Geijn, 2008), with a 4×4 tile in registers.
import { real, realAt, setReal } from "./memory";

const BLOCK_ROWS = 96;
const BLOCK_DEPTH = 256;
const BLOCK_COLUMNS = 512;

/** Copies `count` lines of `depth` entries so that each four lines are interleaved, padding with zeros. */
function pack(count: i32, depth: i32, from: usize, line: i32, step: i32, factor: f64, to: usize): void {
  const pair = f64x2.splat(factor);
  const gap = (line as usize) << 3;
  for (let first = 0; first < count; first += 4) {
    let source = realAt(from, first * line);
    for (let k = 0; k < depth; k++, to += 32, source = realAt(source, step)) {
      if (first + 4 <= count) {
        const low = v128.load64_lane(source + gap, v128.load64_zero(source), 1);
        const high = v128.load64_lane(source + 3 * gap, v128.load64_zero(source + 2 * gap), 1);
        v128.store(to, f64x2.mul(pair, low));
        v128.store(to, f64x2.mul(pair, high), 16);
      } else {
        for (let i = 0; i < 4; i++) setReal(to, i, first + i < count ? factor * real(source, i * line) : 0);
      }
    }
  }
}

function addColumn(to: usize, low: v128, high: v128): void {
  v128.store(to, f64x2.add(v128.load(to), low));
  v128.store(to, f64x2.add(v128.load(to, 16), high), 16);
}

function tile(depth: i32, a: usize, b: usize, c: usize, stride: i32): void {
  let low0 = f64x2.splat(0);
  let low1 = low0;
  let low2 = low0;
  let low3 = low0;
  let high0 = low0;
  let high1 = low0;
  let high2 = low0;
  let high3 = low0;
  const end = a + ((depth as usize) << 5);
  do {
    const low = v128.load(a);
    const high = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    low0 = f64x2.add(low0, f64x2.mul(low, factor));
    high0 = f64x2.add(high0, f64x2.mul(high, factor));
    factor = v128.load64_splat(b, 8);
    low1 = f64x2.add(low1, f64x2.mul(low, factor));
    high1 = f64x2.add(high1, f64x2.mul(high, factor));
    factor = v128.load64_splat(b, 16);
    low2 = f64x2.add(low2, f64x2.mul(low, factor));
    high2 = f64x2.add(high2, f64x2.mul(high, factor));
    factor = v128.load64_splat(b, 24);
    low3 = f64x2.add(low3, f64x2.mul(low, factor));
    high3 = f64x2.add(high3, f64x2.mul(high, factor));
    a += 32;
    b += 32;
  } while (a < end);
  inline.always(addColumn(c, low0, high0));
  inline.always(addColumn(realAt(c, stride), low1, high1));
  inline.always(addColumn(realAt(c, 2 * stride), low2, high2));
  inline.always(addColumn(realAt(c, 3 * stride), low3, high3));
}

function edgeTile(
  rows: i32,
  columns: i32,
  depth: i32,
  a: usize,
  b: usize,
  c: usize,
  stride: i32,
  spare: usize,
): void {
  for (let at: usize = 0; at < 128; at += 16) v128.store(spare + at, f64x2.splat(0));
  tile(depth, a, b, spare, 4);
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < rows; i++)
      setReal(c, j * stride + i, real(c, j * stride + i) + real(spare, 4 * j + i));
  }
}

/**
 * C += factor·A·B. C is stored by columns, `stride` apart; entry (i, j) of A is at i·aRow + j·aColumn, and so
 * for B. With `lowerOnly`, tiles above the diagonal are passed over. `scratch` is as large as
 * `productScratch` in src/dense/product.ts says.
 */
export function addProduct(
  rows: i32,
  columns: i32,
  depth: i32,
  factor: f64,
  a: usize,
  aRow: i32,
  aColumn: i32,
  b: usize,
  bRow: i32,
  bColumn: i32,
  c: usize,
  stride: i32,
  lowerOnly: bool,
  scratch: usize,
): void {
  const packedA = scratch + 128;
  const packedB = realAt(packedA, min(rows + 3, BLOCK_ROWS) * min(depth, BLOCK_DEPTH));
  for (let left = 0; left < columns; left += BLOCK_COLUMNS) {
    const width = min(BLOCK_COLUMNS, columns - left);
    for (let front = 0; front < depth; front += BLOCK_DEPTH) {
      const deep = min(BLOCK_DEPTH, depth - front);
      pack(width, deep, realAt(b, front * bRow + left * bColumn), bColumn, bRow, factor, packedB);
      for (let top = lowerOnly ? left : 0; top < rows; top += BLOCK_ROWS) {
        const height = min(BLOCK_ROWS, rows - top);
        pack(height, deep, realAt(a, top * aRow + front * aColumn), aRow, aColumn, 1, packedA);
        for (let j = 0; j < width; j += 4) {
          const fromB = realAt(packedB, j * deep);
          for (let i = lowerOnly ? max(0, left + j - top) : 0; i < height; i += 4) {
            const fromA = realAt(packedA, i * deep);
            const to = realAt(c, (left + j) * stride + top + i);
            if (i + 4 <= height && j + 4 <= width) tile(deep, fromA, fromB, to, stride);
            else edgeTile(min(4, height - i), min(4, width - j), deep, fromA, fromB, to, stride, scratch);
          }
        }
      }
    }
  }
}
