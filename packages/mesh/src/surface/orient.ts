import type { PointCloud, SimplexMesh } from "../domain.js";
import { MeshError } from "../errors.js";
import { cross, dot, minus } from "../point.js";
import { Heap } from "./heap.js";
import type { PointIndex } from "./point-index.js";
import { along, formatPoint, times, triple, unit } from "./vectors.js";

const NEIGHBOURS = 12;

/** Turns the normals of one connected surface, if need be, so that they point away from its middle. */
function turnOutward({ points, normals }: PointCloud, members: readonly number[]): void {
  const middle = members.reduce(
    (sum, point) => along(sum, 1 / members.length, triple(points, point)),
    triple([0, 0, 0], 0),
  );
  const height = (point: number): number => dot(minus(triple(points, point), middle), triple(normals, point));
  const square = (point: number): number =>
    dot(minus(triple(points, point), middle), minus(triple(points, point), middle));
  if (height(members.reduce((far, point) => (square(point) > square(far) ? point : far))) >= 0) return;
  for (const point of members) normals.set(times(-1, triple(normals, point)), 3 * point);
}

/** Makes normals agree and point outward, passing signs along the surest links first (Hoppe et al., 1992). */
export function orientNormals(index: PointIndex, normals: Float64Array): void {
  const { points } = index;
  const count = points.length / 3;
  const links = Array.from({ length: count }, (): number[] => []);
  for (let point = 0; point < count; point++) {
    for (const other of index.nearest(triple(points, point), NEIGHBOURS).subarray(1)) {
      links[point].push(other);
      links[other].push(point);
    }
  }
  const done = new Uint8Array(count);
  const sureness = new Float64Array(count);
  for (let root = 0; root < count; root++) {
    if (done[root]) continue;
    const members: number[] = [];
    const heap = new Heap();
    for (heap.push(0, root); heap.size > 0;) {
      const point = heap.pop();
      if (done[point]) continue;
      done[point] = 1;
      members.push(point);
      if (sureness[point] < 0) normals.set(times(-1, triple(normals, point)), 3 * point);
      const normal = triple(normals, point);
      for (const other of links[point]) {
        if (done[other]) continue;
        // A link along the normal may cross a thin part, so it counts for little.
        const steepness = dot(normal, unit(minus(triple(points, other), triple(points, point))));
        const agreement = dot(normal, triple(normals, other)) * (1.001 - Math.abs(steepness));
        if (Math.abs(agreement) < Math.abs(sureness[other])) continue;
        sureness[other] = agreement;
        heap.push(-Math.abs(agreement), other);
      }
    }
    turnOutward({ points, normals }, members);
  }
}

/** The vertices of a closed surface mesh, with outward normals by the weights of Max (1999). */
export function vertexCloud({ points, cells, boundary }: SimplexMesh): PointCloud {
  if (boundary.length > 0) {
    throw new MeshError(
      `The surface has a boundary, near ${formatPoint(triple(points, boundary[0]))}, and a point cloud must be closed. Close the hole, or use the discretisation "fem".`,
    );
  }
  const around = Array.from({ length: points.length / 3 }, (): number[] => []);
  cells.forEach((vertex, at) => around[vertex].push(Math.floor(at / 3)));
  const normals = new Float64Array(points.length);
  const signs = new Int8Array(cells.length / 3);
  for (let root = 0; root < signs.length; root++) {
    if (signs[root] !== 0) continue;
    signs[root] = 1;
    const reached = [root];
    for (const cell of reached) {
      for (let corner = 0; corner < 3; corner++) {
        const [a, b, c] = [0, 1, 2].map((step) => cells[3 * cell + ((corner + step) % 3)]);
        const [toB, toC] = [b, c].map((end) => minus(triple(points, end), triple(points, a)));
        const weight = signs[cell] / (dot(toB, toB) * dot(toC, toC));
        normals.set(along(triple(normals, a), weight, cross(toB, toC)), 3 * a);
        for (const other of around[a]) {
          const corners = triple(cells, other);
          if (signs[other] !== 0 || !corners.includes(b)) continue;
          // Triangles that face the same way run along their common edge in opposite directions.
          signs[other] = corners[(corners.indexOf(a) + 1) % 3] === b ? -signs[cell] : signs[cell];
          reached.push(other);
        }
      }
    }
    turnOutward({ points, normals }, [...new Set(reached.flatMap((cell) => triple(cells, cell)))]);
  }
  for (let vertex = 0; vertex < around.length; vertex++)
    normals.set(unit(triple(normals, vertex)), 3 * vertex);
  return { points, normals };
}
