import { findOwners, type MeshRegion } from "@morphogen/mesh";

/**
 * For each simplex of `part`, a cell of `region` that it lies on, with the simplex's corners put first. One
 * table then serves all of them, for any element that treats its corners alike. Absent if one lies on no cell.
 */
export function hostsOf(part: MeshRegion, region: MeshRegion, vertices: number): MeshRegion | undefined {
  if (part.simplices === region.simplices) return part;
  const owners = findOwners(region, part, vertices);
  if (owners.includes(-1)) return undefined;
  if (part.dimension === region.dimension) return part;
  const [width, partWidth] = [region.dimension + 1, part.dimension + 1];
  const simplices = new Int32Array(owners.length * width);
  owners.forEach((owner, simplex) => {
    const corners = part.simplices.subarray(simplex * partWidth, (simplex + 1) * partWidth);
    const others = region.simplices
      .subarray(owner * width, (owner + 1) * width)
      .filter((vertex) => !corners.includes(vertex));
    simplices.set(corners, simplex * width);
    simplices.set(others, simplex * width + partWidth);
  });
  return { dimension: region.dimension, simplices };
}
