// Splits the lines of an array into two halves, and joins them again. Entries of a line lie `inner` apart.
// With `mirrored` the halves are the sums and differences of an entry and its mirror image; otherwise they are
// the entries at even and at odd places. For an odd length, the second half ends with a zero.

function move(
  splitting: bool,
  mirrored: bool,
  inner: usize,
  length: usize,
  outer: usize,
  whole: usize,
  first: usize,
): void {
  const step = inner << 3;
  const half = (length + 1) >> 1;
  const second = half * outer * step;
  for (const end = first + second; first < end; whole += length * step) {
    for (let j: usize = 0; j < half; j++) {
      const paired = j + j + 1 < length;
      let p = whole + (mirrored ? j : j + j) * step;
      let q = mirrored ? whole + (length - 1 - j) * step : p + step;
      for (const stop = first + step; first < stop; first += 8, p += 8, q += 8) {
        const a = load<f64>(splitting ? p : first);
        const b = paired ? load<f64>(splitting ? q : first + second) : 0;
        store<f64>(splitting ? first : p, mirrored ? a + b : a);
        if (paired) store<f64>(splitting ? first + second : q, mirrored ? a - b : b);
        else if (splitting) store<f64>(first + second, 0);
      }
    }
  }
}

export function split(
  mirrored: bool,
  inner: usize,
  length: usize,
  outer: usize,
  whole: usize,
  halves: usize,
): void {
  if (mirrored) inline.always(move(true, true, inner, length, outer, whole, halves));
  else inline.always(move(true, false, inner, length, outer, whole, halves));
}

export function join(
  mirrored: bool,
  inner: usize,
  length: usize,
  outer: usize,
  whole: usize,
  halves: usize,
): void {
  if (mirrored) inline.always(move(false, true, inner, length, outer, whole, halves));
  else inline.always(move(false, false, inner, length, outer, whole, halves));
}
