import type { SparseMatrix } from "@morphogen/linalg";

export function denseRows({ pattern, entries }: SparseMatrix): number[][] {
  const [rowStart, column, values] = [pattern.rowStart.values, pattern.column.values, entries.values];
  return Array.from({ length: pattern.rows }, (_, row) => {
    const dense = new Array<number>(pattern.columns).fill(0);
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) dense[column[k]] = values[k];
    return dense;
  });
}
