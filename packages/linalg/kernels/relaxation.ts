// Sweeps over square matrices in compressed rows. `diagonal` gives the place of each row's diagonal entry.
import { integer, real, setInteger, setReal } from "./parts/memory";

function partialProduct(from: i32, to: i32, column: usize, entries: usize, x: usize): f64 {
  let sum: f64 = 0;
  for (let k = from; k < to; k++) sum += real(entries, k) * real(x, integer(column, k));
  return sum;
}

/** One Gauss–Seidel sweep from x = 0, and the residual that it leaves. */
export function sweepForward(
  size: i32,
  rowStart: usize,
  column: usize,
  diagonal: usize,
  entries: usize,
  b: usize,
  x: usize,
  residual: usize,
): void {
  for (let i = 0; i < size; i++) {
    const at = integer(diagonal, i);
    const sum = inline.always(partialProduct(integer(rowStart, i), at, column, entries, x));
    setReal(x, i, (real(b, i) - sum) * (1 / real(entries, at)));
  }
  for (let i = 0; i < size; i++) {
    setReal(
      residual,
      i,
      -inline.always(partialProduct(integer(diagonal, i) + 1, integer(rowStart, i + 1), column, entries, x)),
    );
  }
}

export function sweepBackward(
  size: i32,
  rowStart: usize,
  column: usize,
  diagonal: usize,
  entries: usize,
  b: usize,
  x: usize,
): void {
  for (let i = size - 1; i >= 0; i--) {
    const at = integer(diagonal, i);
    let sum = real(b, i) - inline.always(partialProduct(integer(rowStart, i), at, column, entries, x));
    // The newest value comes last, so that the rest of the row need not wait for it.
    for (let k = integer(rowStart, i + 1) - 1; k > at; k--)
      sum -= real(entries, k) * real(x, integer(column, k));
    setReal(x, i, sum * (1 / real(entries, at)));
  }
}

/** Overwrites the entries with L and U, dropping all fill. `places` is zeroed scratch, and is left so. */
export function factoriseIncomplete(
  size: i32,
  rowStart: usize,
  column: usize,
  diagonal: usize,
  entries: usize,
  places: usize,
): void {
  for (let i = 0; i < size; i++) {
    const start = integer(rowStart, i);
    const end = integer(rowStart, i + 1);
    for (let k = start; k < end; k++) setInteger(places, integer(column, k), k + 1);
    for (let k = start; k < integer(diagonal, i); k++) {
      const pivot = integer(column, k);
      const factor = real(entries, k) / real(entries, integer(diagonal, pivot));
      setReal(entries, k, factor);
      for (let m = integer(diagonal, pivot) + 1; m < integer(rowStart, pivot + 1); m++) {
        const place = integer(places, integer(column, m)) - 1;
        if (place >= 0) setReal(entries, place, real(entries, place) - factor * real(entries, m));
      }
    }
    for (let k = start; k < end; k++) setInteger(places, integer(column, k), 0);
  }
}

export function solveIncomplete(
  size: i32,
  rowStart: usize,
  column: usize,
  diagonal: usize,
  entries: usize,
  b: usize,
  x: usize,
): void {
  for (let i = 0; i < size; i++) {
    setReal(
      x,
      i,
      real(b, i) -
        inline.always(partialProduct(integer(rowStart, i), integer(diagonal, i), column, entries, x)),
    );
  }
  for (let i = size - 1; i >= 0; i--) {
    const at = integer(diagonal, i);
    const sum = inline.always(partialProduct(at + 1, integer(rowStart, i + 1), column, entries, x));
    setReal(x, i, (real(x, i) - sum) * (1 / real(entries, at)));
  }
}
