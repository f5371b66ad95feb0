import {
  boundsOf,
  centroid,
  oppositeSides,
  simplexCount,
  type MeshRegion,
  type SimplexMesh,
} from "@morphogen/mesh";

/** Numbers patches of cells: the connected pieces of the region within each box of a lattice of this spacing. */
export function agglomerate(mesh: SimplexMesh, region: MeshRegion, spacing: number): Int32Array {
  const count = simplexCount(region);
  const width = region.dimension + 1;
  const { lower, upper } = boundsOf(mesh);
  const boxesAlong = upper.map((top, axis) => Math.max(1, Math.round((top - lower[axis]) / spacing)));
  const boxes = Float64Array.from({ length: count }, (_, cell) =>
    centroid(mesh, region, cell).reduce((box, coordinate, axis) => {
      const share = (coordinate - lower[axis]) / (upper[axis] - lower[axis]) || 0;
      return box * boxesAlong[axis] + Math.min(Math.floor(share * boxesAlong[axis]), boxesAlong[axis] - 1);
    }, 0),
  );
  const opposite = oppositeSides(region, []);
  const patches = new Int32Array(count).fill(-1);
  for (let seed = 0, patch = 0; seed < count; seed++) {
    if (patches[seed] >= 0) continue;
    patches[seed] = patch;
    for (const pending = [seed]; pending.length > 0;) {
      const cell = pending.pop() ?? seed;
      for (const side of opposite.subarray(cell * width, (cell + 1) * width)) {
        const neighbour = Math.floor(side / width);
        if (side < 0 || patches[neighbour] >= 0 || boxes[neighbour] !== boxes[seed]) continue;
        patches[neighbour] = patch;
        pending.push(neighbour);
      }
    }
    patch++;
  }
  return patches;
}
