import type { DisplayMesh } from "@morphogen/core";
import { centroid, simplexMeasures, type Point } from "@morphogen/mesh";

const COUNT = 800;
/** Multiples of these, modulo 1, fill a cube evenly and fall in with no mesh. */
const IRRATIONALS = [Math.SQRT2, Math.sqrt(3), Math.sqrt(7)];

function spread(index: number, axis: number): number {
  return ((index + 1) * IRRATIONALS[axis]) % 1;
}

function simplexPoints(mesh: Extract<DisplayMesh, { kind: "simplices" }>): Point[] {
  const { dimension, spaceDimension, points, cells } = mesh;
  const region = { dimension, simplices: cells };
  const measures = simplexMeasures(mesh, region);
  const total = measures.reduce((sum, measure) => sum + measure, 0);
  let [cell, passed] = [0, measures[0]];
  return Array.from({ length: dimension === 0 ? measures.length : COUNT }, (_, index) => {
    if (dimension === 0) return centroid(mesh, region, index);
    while (passed < (total * (index + 0.5)) / COUNT) passed += measures[++cell];
    // The gaps between sorted numbers are barycentric coordinates that cover a simplex evenly.
    const cuts = [
      0,
      ...Array.from({ length: dimension }, (__, axis) => spread(index, axis)).sort((a, b) => a - b),
      1,
    ];
    const corners = [...cells.subarray(cell * (dimension + 1), (cell + 1) * (dimension + 1))];
    const along = (axis: number): number =>
      axis < spaceDimension
        ? corners.reduce(
            (sum, vertex, k) => sum + (cuts[k + 1] - cuts[k]) * points[vertex * spaceDimension + axis],
            0,
          )
        : 0;
    return [along(0), along(1), along(2)];
  });
}

/** Points spread evenly over a mesh, at which two solutions on different meshes can be compared. */
export function samplePoints(mesh: DisplayMesh): Point[] {
  if (mesh.kind === "simplices") return simplexPoints(mesh);
  return Array.from({ length: COUNT }, (_, index) => {
    const [x = 0, y = 0, z = 0] = mesh.edges.map((edges, axis) => {
      const share = axis === 0 ? (index + spread(index, 2)) / COUNT : spread(index, axis - 1);
      return edges[0] + share * (edges[edges.length - 1] - edges[0]);
    });
    return [x, y, z];
  });
}
