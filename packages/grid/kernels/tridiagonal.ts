// Tridiagonal systems along one axis of an array. The `inner` lines that lie side by side are solved together,
// and each may have its own shift of the diagonal. `rows` holds each row's lower, diagonal and upper entry.

/** The inverse pivots of diag(1 − gamma·rates) − factor·T, laid out like one slab of the array. */
export function factorise(
  inner: usize,
  length: usize,
  rows: usize,
  factor: f64,
  gamma: f64,
  rates: usize,
  pivots: usize,
): void {
  const step = inner << 3;
  for (let row: usize = 0; row < length; row++, rows += 24, pivots += step) {
    const diagonal = 1 - factor * load<f64>(rows, 8);
    const coupling = row ? factor * factor * load<f64>(rows) * load<f64>(rows - 8) : 0;
    const before = row ? pivots - step : rates;
    for (let at: usize = 0; at < step; at += 8) {
      store<f64>(
        pivots + at,
        1 / (diagonal - gamma * load<f64>(rates + at) - coupling * load<f64>(before + at)),
      );
    }
  }
}

/** to = pivots·(from + weight·before). */
function eliminateRow(width: usize, weight: f64, pivots: usize, from: usize, before: usize, to: usize): void {
  const end = width & ~15;
  const pair = f64x2.splat(weight);
  for (let at: usize = 0; at < end; at += 16) {
    const sum = f64x2.add(v128.load(from + at), f64x2.mul(pair, v128.load(before + at)));
    v128.store(to + at, f64x2.mul(v128.load(pivots + at), sum));
  }
  if (end < width)
    store<f64>(
      to + end,
      load<f64>(pivots + end) * (load<f64>(from + end) + weight * load<f64>(before + end)),
    );
}

/** row += weight·pivots·(the next row). */
function substituteRow(width: usize, step: usize, weight: f64, pivots: usize, row: usize): void {
  const end = width & ~15;
  const pair = f64x2.splat(weight);
  for (let at: usize = 0; at < end; at += 16) {
    const change = f64x2.mul(f64x2.mul(pair, v128.load(pivots + at)), v128.load(row + step + at));
    v128.store(row + at, f64x2.add(v128.load(row + at), change));
  }
  if (end < width)
    store<f64>(
      row + end,
      load<f64>(row + end) + weight * load<f64>(pivots + end) * load<f64>(row + step + end),
    );
}

/** Solves `outer` slabs with the same pivots, for the lines `first` up to `last` of each. `x` may be `b`. */
export function solve(
  first: usize,
  last: usize,
  inner: usize,
  length: usize,
  outer: usize,
  rows: usize,
  factor: f64,
  pivots: usize,
  b: usize,
  x: usize,
): void {
  const step = inner << 3;
  const slab = step * length;
  const width = (last - first) << 3;
  pivots += first << 3;
  b += first << 3;
  x += first << 3;
  for (const end = x + slab * outer; x < end; x += slab, b += slab) {
    for (let at: usize = 0, row = rows; at < slab; at += step, row += 24) {
      inline.always(
        eliminateRow(
          width,
          factor * load<f64>(row),
          pivots + at,
          b + at,
          at ? x + at - step : pivots,
          x + at,
        ),
      );
    }
    for (let at = slab - step, row = rows + 24 * (length - 1); at > 0;) {
      at -= step;
      row -= 24;
      inline.always(substituteRow(width, step, factor * load<f64>(row, 16), pivots + at, x + at));
    }
  }
}
