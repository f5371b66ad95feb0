// The cells round the vertices of a mesh, within each region on which something moves.
import type { DiscretisationContext } from "@morphogen/core";
import { vertexCount, type MeshRegion, type SimplexMesh } from "@morphogen/mesh";
import { edgeFaces, type EdgeFaces } from "../volumes/edge-faces.js";
import { remembered } from "../volumes/samplings.js";
import {
  cornerShares,
  medianShares,
  medianTransmissibilities,
  transmissibilities,
} from "../volumes/simplex.js";

/** Of a Voronoi cell, as a share of the median-dual one. */
const LEAST_SIZE = 0.25;

export interface VertexCells {
  readonly kind: "Voronoi" | "median-dual";
  readonly shares: (region: MeshRegion) => Float64Array;
  /** Within the region of this name. A set of points has none. */
  readonly facesIn: (name: string) => EdgeFaces | undefined;
}

function cellsOf(mesh: SimplexMesh, kind: VertexCells["kind"]): VertexCells {
  const [share, weigh] =
    kind === "Voronoi" ? [cornerShares, transmissibilities] : [medianShares, medianTransmissibilities];
  return {
    kind,
    shares: remembered((region) => share(mesh, region)),
    facesIn: remembered((name) => {
      const region = mesh.regions.get(name);
      return region && region.dimension > 0 ? edgeFaces(mesh, region, weigh) : undefined;
    }),
  };
}

/**
 * Triangles have the same fluxes with either kind of cell, so a few obtuse ones do no harm while every cell keeps a
 * fair size. Among tetrahedra, negative Voronoi faces can make diffusion unstable.
 */
function suits(mesh: SimplexMesh, voronoi: VertexCells, name: string): boolean {
  const region = mesh.regions.get(name);
  if (!region || !voronoi.facesIn(name)?.faulty.length) return true;
  if (region.dimension === 3) return false;
  const [own, median] = [voronoi.shares(region), medianShares(mesh, region)];
  const spare = new Float64Array(vertexCount(mesh));
  region.simplices.forEach((vertex, at) => (spare[vertex] += own[at] - LEAST_SIZE * median[at]));
  return spare.every((measure) => measure >= 0);
}

/**
 * Voronoi cells where they suit the mesh, and else those that meet at centroids, which any mesh has. Transfers between
 * meshes, and the two-dimensional walls of a tissue, are weighted as the latter are.
 */
export function vertexCells({ model, adaptive }: DiscretisationContext, mesh: SimplexMesh): VertexCells {
  const voronoi = cellsOf(mesh, "Voronoi");
  const isUsable =
    !adaptive &&
    !(mesh.tissue && mesh.dimension === 3) &&
    model.species.every(({ region, uniform }) => uniform || suits(mesh, voronoi, region));
  return isUsable ? voronoi : cellsOf(mesh, "median-dual");
}
