import type { Domain } from "./domain.js";
import { MeshError } from "./errors.js";

/** More than these would not leave room for a solve in the 4 GB that a run can address. */
export const MOST_CELLS = { simplices: 12e6, box: 60e6 };
const MOST_COUPLINGS = 400e6;
const SIMPLICES_IN_BOX = [1, 1, 2, 6];

/** Refuses a mesh before its memory is taken. */
export function checkCellCount(
  count: number,
  cure: string,
  kind: keyof typeof MOST_CELLS = "simplices",
): void {
  if (count <= MOST_CELLS[kind]) return;
  throw new MeshError(
    `The mesh would have about ${count.toPrecision(2)} cells, and the limit is ${MOST_CELLS[kind] / 1e6} million. ${cure}`,
  );
}

/** A box is not cut into simplices for this. */
export function cellCount({ box, mesh, dimension }: Domain): number {
  if (box) return box.axes.reduce((count, { cells }) => count * cells, 1);
  return mesh ? mesh().cells.length / (dimension + 1) : 1;
}

/** Looks at the last level first, so that no time goes into those before it. */
export function checkRefinable(domain: Domain, levels: number): void {
  const count = cellCount(domain) * 2 ** (domain.dimension * levels);
  checkCellCount(count, "Refine it fewer times.", domain.box ? "box" : "simplices");
}

/** Refuses polynomials of a degree whose matrices could not fit, before their nodes are numbered. */
export function checkDegree(domain: Domain, degree: number): void {
  const [cells, { box, dimension }] = [cellCount(domain), domain];
  let nodes = 1;
  for (let axis = 1; axis <= dimension; axis++) nodes *= (degree + axis) / axis;
  const couplings = (box ? cells * SIMPLICES_IN_BOX[dimension] : cells) * nodes ** 2;
  if (degree === 1 || couplings <= MOST_COUPLINGS) return;
  throw new MeshError(
    `At this order the cells' matrices would have about ${couplings.toPrecision(2)} entries, and the limit is ${MOST_COUPLINGS / 1e6} million. Use a coarser mesh or a lower order.`,
  );
}
