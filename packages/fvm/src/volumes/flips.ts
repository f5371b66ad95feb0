import { dot, oppositeSides, selectSimplices, SimplexSet, type SimplexMesh } from "@morphogen/mesh";
import { barycentricGradients, cotangent, vertexAt, type Vec } from "./simplex.js";

/** Four points on a circle may keep either diagonal. */
export const COCIRCULAR = 1e-9;

const CREASE = Math.cos(Math.PI / 6);

/** Whether the triangles on the edge from a to b fold by more than 30°. */
function isCrease(a: Vec, b: Vec, ...apexes: Vec[]): boolean {
  if (a.length < 3) return false;
  const [left, right] = apexes.map((apex) => barycentricGradients([apex, a, b])[0]);
  return !(-dot(left, right) >= CREASE * Math.hypot(...left) * Math.hypot(...right));
}

/**
 * Makes a triangulation Delaunay by flipping edges (Lawson, 1977). An edge stays if it belongs to a named line, parts
 * two regions, or is a crease or a branch of a surface.
 */
export function flipToDelaunay(mesh: SimplexMesh): { mesh: SimplexMesh; flips: number } {
  const cells = mesh.cells.slice();
  const regions = [...mesh.regions];
  const areas = new Map(
    regions.flatMap(([name, { dimension, simplices }]) =>
      dimension === 2 ? [[name, SimplexSet.of(simplices, 3)] as const] : [],
    ),
  );
  const lines = regions.flatMap(([, { dimension, simplices }]) =>
    dimension === 1 ? [SimplexSet.of(simplices, 2)] : [],
  );
  // A flipped triangle keeps its number, and so its regions.
  const holds = (area: SimplexSet, cell: number): boolean => area.find(mesh.cells, 3 * cell) >= 0;
  const isKept = (edge: readonly number[], [a, b]: readonly number[]): boolean =>
    lines.some((line) => line.find(edge) >= 0) ||
    [...areas.values()].some((area) => holds(area, a) !== holds(area, b));

  /** Flips each triangle at most once. */
  function sweep(): number {
    const flipped = new Set<number>();
    oppositeSides({ dimension: 2, simplices: cells }, []).forEach((other, side, opposite) => {
      const pair = [side, other].map((index) => Math.floor(index / 3));
      if (other < side || opposite[other] !== side || pair.some((cell) => flipped.has(cell))) return;
      const [apex, from, to] = [0, 1, 2].map((turn) => cells[3 * pair[0] + ((side + turn) % 3)]);
      const [a, b, near, far] = [from, to, apex, cells[other]].map((vertex) => vertexAt(mesh, vertex));
      if (cotangent(a, b, near) + cotangent(a, b, far) >= -COCIRCULAR || isKept([from, to], pair)) return;
      if (isCrease(a, b, near, far) || isCrease(near, far, a, b)) return;
      cells.set([apex, from, cells[other]], 3 * pair[0]);
      cells.set([apex, cells[3 * pair[0] + 2], to], 3 * pair[1]);
      for (const cell of pair) flipped.add(cell);
    });
    return flipped.size / 2;
  }

  let flips = 0;
  for (let more = sweep(); more > 0; more = sweep()) flips += more;
  if (flips === 0) return { mesh, flips };
  const changed = new Map(mesh.regions);
  for (const [name, area] of areas)
    changed.set(name, { dimension: 2, simplices: selectSimplices(cells, 3, (cell) => holds(area, cell)) });
  return { mesh: { ...mesh, cells, regions: changed }, flips };
}
