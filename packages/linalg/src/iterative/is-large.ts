import { breadthFirst } from "../ordering/graph.js";
import type { SparsePattern } from "../sparse/matrix.js";

/** The cross-section above which the factors of a solid cost more than iterating, and of anything else. */
const SOLID_SECTION = 2500;
const ANY_SECTION = 8000;
/** Even a flat mesh of this size fills much of the memory with its factors. */
const MOST_UNKNOWNS = 2.5e6;

/**
 * Whether direct factors would be too large. They grow with the square of the mesh's cross-section, which one
 * breadth-first search measures for far less than an ordering would cost.
 */
export function isTooLargeToFactorise({ rows, rowStart, column }: SparsePattern): boolean {
  if (rows <= 4 * SOLID_SECTION) return false;
  if (rows > MOST_UNKNOWNS && column.length > 4 * rows) return true;
  const graph = { start: rowStart.values, neighbour: column.values };
  // Unknowns that are joined to very many would put the whole mesh in one level, so they count as reached.
  const hubLimit = Math.max(Math.sqrt(rows), (10 * column.length) / rows);
  const level = new Int32Array(rows).map((_, row) =>
    graph.start[row + 1] - graph.start[row] > hubLimit ? rows : -1,
  );
  const queue = new Int32Array(rows);
  for (let root = 0, first = 0; root < rows; root++) {
    if (level[root] >= 0) continue;
    const last = breadthFirst(graph, root, level, queue, first);
    if (last - first > SOLID_SECTION && isThick(queue.subarray(first, last).map((row) => level[row])))
      return true;
    first = last;
  }
  return false;
}

/** @param levels The distance of each unknown from the first, ascending. */
function isThick(levels: Int32Array): boolean {
  const radius = levels[levels.length >> 1];
  const within = (distance: number): number => levels.lastIndexOf(distance) + 1;
  const section = within(radius) - within(radius - 1);
  // Doubling the radius takes in four times as much of a plane, and eight times as much of a solid.
  const isSolid = within(radius) > 5 * within(radius >> 1);
  return section > (isSolid ? SOLID_SECTION : ANY_SECTION);
}
