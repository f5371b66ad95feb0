import { MeshError } from "./errors.js";

/** More simplices than this would not leave room for a solve in the 4 GB that a run can address. */
export const MAX_CELLS = 60_000_000;

/** Refuses a mesh before its memory is taken. */
export function checkCellCount(count: number, cure: string): void {
  if (count <= MAX_CELLS) return;
  throw new MeshError(
    `The mesh would have about ${count.toPrecision(2)} cells, and the limit is ${MAX_CELLS.toPrecision(2)}. ${cure}`,
  );
}
