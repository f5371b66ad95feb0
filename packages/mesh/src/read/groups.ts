import type { MeshRegion } from "../domain.js";
import { findOwners, selectSimplices } from "../topology/faces.js";
import type { Elements } from "./elements.js";
import type { Layer } from "./simplices.js";

const KINDS = ["point", "curve", "surface", "volume"];

/** Makes a region of each group, in the file's own vertex numbers. Elements on no cell are left out. */
export function regionsOf(
  elements: Elements,
  layers: readonly Layer[],
  warnings: string[],
): Map<string, MeshRegion> {
  const cells = layers[layers.length - 1];
  const byName = new Map<string, MeshRegion[]>();
  for (const layer of layers) {
    const { dimension } = layer;
    const owners = layer === cells ? undefined : findOwners(cells, layer, elements.nodeCount);
    const attached = (simplex: number): boolean => !owners || owners[simplex] >= 0;
    const loose = owners?.filter((owner) => owner < 0).length ?? 0;
    if (loose > 0 && dimension > 0) {
      warnings.push(
        `${loose} ${KINDS[dimension]} elements lie on no cell of the ${KINDS[cells.dimension]}, and are left out.`,
      );
    }
    for (const [name, members] of namedGroups(elements, layer)) {
      const corners = new Int32Array(members.length * (dimension + 1)).map(
        (_, entry) =>
          layer.simplices[
            members[Math.floor(entry / (dimension + 1))] * (dimension + 1) + (entry % (dimension + 1))
          ],
      );
      const simplices = selectSimplices(corners, dimension + 1, (k) => attached(members[k]));
      if (simplices.length > 0) byName.set(name, [...(byName.get(name) ?? []), { dimension, simplices }]);
      else warnings.push(`The group "${name}" lies on no cell, so it is not a region.`);
    }
  }

  const regions = new Map<string, MeshRegion>();
  for (const [name, namesakes] of byName) {
    // Boundary conditions name regions most often, so a group of facets has first claim.
    const chosen =
      namesakes.find(({ dimension }) => dimension === cells.dimension - 1) ?? namesakes[namesakes.length - 1];
    regions.set(name, chosen);
    for (const other of namesakes.filter((region) => region !== chosen)) {
      let alias = `${KINDS[other.dimension]}_${name}`;
      while (byName.has(alias)) alias += "_";
      regions.set(alias, other);
      warnings.push(
        `Groups of different dimensions are called "${name}". That name means the ${KINDS[chosen.dimension]}; the ${KINDS[other.dimension]} is "${alias}".`,
      );
    }
  }
  return regions;
}

/** Groups of one dimension that share a name are joined. */
function namedGroups(elements: Elements, { dimension, groups }: Layer): Map<string, number[]> {
  const named = new Map<string, number[]>();
  for (const [group, members] of groups) {
    const name = elements.groupNames[dimension].get(group) || String(group);
    const earlier = named.get(name);
    named.set(name, [...(earlier ? new Set([...earlier, ...members]) : members)]);
  }
  return named;
}
