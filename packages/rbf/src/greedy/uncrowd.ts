import { triple, type SimplexMesh } from "@morphogen/mesh";
import { squareTo } from "../support.js";

/** Two points crowd each other if they are closer than this share of the mean edge there. */
const CROWDED = 0.55;

/** The vertices that remain when one of each crowded pair is left out. A difference within a pair hardly diffuses. */
export function uncrowded({ points, cells }: SimplexMesh): Int32Array {
  const edges = Array.from({ length: points.length / 3 }, (): { to: number; length: number }[] => []);
  cells.forEach((from, at) => {
    const to = cells[at - (at % 3) + ((at + 1) % 3)];
    edges[from].push({ to, length: Math.sqrt(squareTo(points, to, triple(points, from))) });
  });
  const means = edges.map((own) => own.reduce((sum, { length }) => sum + length, 0) / own.length);
  const kept = new Uint8Array(edges.length);
  edges.forEach((own, from) => {
    kept[from] = Number(
      !own.some(({ to, length }) => kept[to] && length < (CROWDED * (means[from] + means[to])) / 2),
    );
  });
  return Int32Array.from(kept.keys()).filter((vertex) => kept[vertex]);
}
