import type { PointCloud } from "../domain.js";
import { dot } from "../point.js";
import { edgeKey } from "../topology/faces.js";
import { triple } from "./vectors.js";

/** How far the middle of each edge lies off its chord, on the cubic that meets both ends square to their normals. */
export function bulgesFromNormals(
  { points, normals }: PointCloud,
  triangles: Int32Array,
): Map<number, number[]> {
  const bulges = new Map<number, number[]>();
  triangles.forEach((a, corner) => {
    const b = triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
    const [from, to, atFrom, atTo] = [
      triple(points, a),
      triple(points, b),
      triple(normals, a),
      triple(normals, b),
    ];
    const [leaving, arriving] = [atFrom, atTo].map((normal) => dot(to, normal) - dot(from, normal));
    bulges.set(
      edgeKey(a, b),
      atFrom.map((_, axis) => (arriving * atTo[axis] - leaving * atFrom[axis]) / 8),
    );
  });
  return bulges;
}
