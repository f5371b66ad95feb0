/** Inverts a small square matrix, stored by rows from `at`, by Gauss–Jordan steps. Returns false if it is singular. */
export function invert(matrix: Float64Array, size: number, swaps: Int32Array, at = 0): boolean {
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) {
      if (Math.abs(matrix[at + i * size + k]) > Math.abs(matrix[at + best * size + k])) best = i;
    }
    swaps[k] = best;
    const row = at + k * size;
    if (best !== k) swap(matrix, row, at + best * size, size, 1);
    if (matrix[row + k] === 0) return false;
    const scale = 1 / matrix[row + k];
    matrix[row + k] = 1;
    for (let j = 0; j < size; j++) matrix[row + j] *= scale;
    for (let i = 0; i < size; i++) {
      const other = at + i * size;
      const factor = matrix[other + k];
      if (i === k || factor === 0) continue;
      matrix[other + k] = 0;
      for (let j = 0; j < size; j++) matrix[other + j] -= factor * matrix[row + j];
    }
  }
  for (let k = size - 1; k >= 0; k--) if (swaps[k] !== k) swap(matrix, at + k, at + swaps[k], size, size);
  return true;
}

function swap(values: Float64Array, a: number, b: number, count: number, stride: number): void {
  for (let offset = 0; offset < count * stride; offset += stride) {
    const kept = values[a + offset];
    values[a + offset] = values[b + offset];
    values[b + offset] = kept;
  }
}
