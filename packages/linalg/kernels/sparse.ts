// Products with matrices in compressed rows. Pointers are byte offsets into the arena.

/** y += factor·A·x, for rows `first` up to `last`. */
export function multiplyAdd(
  first: usize,
  last: usize,
  rowStart: usize,
  column: usize,
  entries: usize,
  factor: f64,
  x: usize,
  y: usize,
): void {
  let k = load<usize>(rowStart + (first << 2));
  for (let row = first; row < last; row++) {
    const end = load<usize>(rowStart + (row << 2), 4);
    let sum: f64 = 0;
    for (; k < end; k++) {
      sum += load<f64>(entries + (k << 3)) * load<f64>(x + (load<usize>(column + (k << 2)) << 3));
    }
    store<f64>(y + (row << 3), load<f64>(y + (row << 3)) + factor * sum);
  }
}

/** y += factor·Aᵀ·x. */
export function multiplyTransposedAdd(
  rows: usize,
  rowStart: usize,
  column: usize,
  entries: usize,
  factor: f64,
  x: usize,
  y: usize,
): void {
  let k: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    const end = load<usize>(rowStart + (row << 2), 4);
    const weight = factor * load<f64>(x + (row << 3));
    for (; k < end; k++) {
      const target = y + (load<usize>(column + (k << 2)) << 3);
      store<f64>(target, load<f64>(target) + weight * load<f64>(entries + (k << 3)));
    }
  }
}
