import { triple, type Point } from "@morphogen/mesh";
import { CurvedTriangle } from "./curved-triangle.js";
import type { Nodes } from "./nodes.js";
import type { Partition } from "./partition.js";
import { weightAt } from "./patches.js";

/** Six points, exact to degree 4 (Dunavant, 1985). */
const RULE = [
  [0.445948490915965, 0.223381589678011],
  [0.091576213509771, 0.109951743655322],
].flatMap(([near, weight]) =>
  [0, 1, 2].map((far) => ({
    barycentric: [0, 1, 2].map((corner) => (corner === far ? 1 - 2 * near : near)),
    weight,
  })),
);

function samplesOf(nodes: Nodes, corners: Point): { point: Point; weight: number }[] {
  const triangle = new CurvedTriangle(nodes, corners);
  return RULE.map(({ barycentric, weight }) => {
    const {
      point,
      normal: [x, y, z],
    } = triangle.at(barycentric);
    return { point, weight: (weight * Math.sqrt(x * x + y * y + z * z)) / 2 };
  });
}

/** Weights of the nodes that integrate the patches' interpolants over some curved triangles. Some may be negative. */
export function interpolatoryWeights(partition: Partition, cells: Int32Array): Float64Array {
  const { nodes, patches, patchesAt } = partition;
  const owned = patches.map((): Point[] => []);
  for (let cell = 0; cell < cells.length / 3; cell++) {
    const corners = triple(cells, cell);
    const hold = (patch: number): number =>
      corners.reduce((sum, node) => sum + weightAt(patches[patch], nodes.points, node), 0);
    owned[
      patchesAt[corners[0]].reduce((best, patch) => (hold(patch) > 1.000001 * hold(best) ? patch : best))
    ].push(corners);
  }
  const weights = new Float64Array(nodes.count);
  owned.forEach((triangles, patch) => {
    if (triangles.length === 0) return;
    const samples = triangles.flatMap((corners) => samplesOf(nodes, corners));
    const local = partition.withInterpolant(patch, (interpolant) => interpolant.weightsOf(samples));
    patches[patch].members.forEach((node, at) => (weights[node] += local[at]));
  });
  return weights;
}

/** A third of each curved triangle for each corner: only of second order, but never negative. */
export function lumpedWeights(nodes: Nodes, cells: Int32Array): Float64Array {
  const weights = new Float64Array(nodes.count);
  for (let cell = 0; cell < cells.length / 3; cell++) {
    const corners = triple(cells, cell);
    const area = samplesOf(nodes, corners).reduce((sum, { weight }) => sum + weight, 0);
    for (const node of corners) weights[node] += area / 3;
  }
  return weights;
}
