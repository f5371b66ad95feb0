// Relaxation of a matrix in compressed rows. Pointers are byte offsets into the arena.

/** Fills `inverseDiagonal`, and returns the largest ratio of a row's other entries to its diagonal. */
export function dominance(
  rows: usize,
  rowStart: usize,
  column: usize,
  entries: usize,
  inverseDiagonal: usize,
): f64 {
  let worst: f64 = 0;
  let k: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    let sum: f64 = 0;
    let diagonal: f64 = 0;
    for (const end = load<usize>(rowStart + (row << 2), 4); k < end; k++) {
      const entry = load<f64>(entries + (k << 3));
      if (load<usize>(column + (k << 2)) == row) diagonal = entry;
      else sum += abs(entry);
    }
    const inverse = 1 / diagonal;
    store<f64>(inverseDiagonal + (row << 3), inverse);
    const ratio = sum * abs(inverse);
    if (isNaN(ratio)) return Infinity;
    if (ratio > worst) worst = ratio;
  }
  return worst;
}

/** Relaxes rows `first` up to `last`, reading `from` and writing `to`. Returns the change relative to the result. */
export function relax(
  first: usize,
  last: usize,
  rowStart: usize,
  column: usize,
  entries: usize,
  inverseDiagonal: usize,
  b: usize,
  from: usize,
  to: usize,
): f64 {
  let change: f64 = 0;
  let size: f64 = 0;
  let k = load<usize>(rowStart + (first << 2));
  for (let row = first; row < last; row++) {
    const end = load<usize>(rowStart + (row << 2), 4);
    // The entries go from right to left, so that the value which the row before has just made is needed last.
    let residual = load<f64>(b + (row << 3));
    for (let at = end; at > k;) {
      at--;
      residual -= load<f64>(entries + (at << 3)) * load<f64>(from + (load<usize>(column + (at << 2)) << 3));
    }
    k = end;
    const step = residual * load<f64>(inverseDiagonal + (row << 3));
    const value = load<f64>(from + (row << 3)) + step;
    store<f64>(to + (row << 3), value);
    if (isNaN(value)) return NaN;
    if (abs(step) > change) change = abs(step);
    if (abs(value) > size) size = abs(value);
  }
  return change == 0 ? 0 : change / size;
}
