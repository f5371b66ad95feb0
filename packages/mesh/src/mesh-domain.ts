import { describeMesh } from "./describe.js";
import type { Domain, Point, PointCloud, SimplexMesh } from "./domain.js";
import { boundsOf, centroid } from "./geometry.js";
import { refineMesh } from "./refine.js";
import { refineLocally } from "./refine-locally.js";
import { emptyRegion, parentOf } from "./region-rule.js";
import { vertexCloud } from "./surface/orient.js";
import { selectSimplices } from "./topology/faces.js";

export interface MeshDomainOptions {
  /** What `describe` calls it. @defaultValue "mesh" */
  readonly name?: string;
  /** Moves the middle of a boundary edge on to the true boundary, when the mesh is refined. */
  readonly snap?: (midpoint: Point) => Point;
}

export function meshDomain(mesh: SimplexMesh, options: MeshDomainOptions = {}): Domain {
  let cloud: PointCloud | undefined;
  return {
    describe: () => `${options.name ?? "mesh"}: ${describeMesh(mesh)}`,
    dimension: mesh.dimension,
    spaceDimension: mesh.spaceDimension,
    regions: new Map([...mesh.regions].map(([name, { dimension }]) => [name, dimension])),
    periodic: mesh.periodicLinks.length > 0,
    bounds: boundsOf(mesh),
    mesh: () => mesh,
    ...(mesh.dimension === 2 && mesh.spaceDimension === 3 && { cloud: () => (cloud ??= vertexCloud(mesh)) }),
    refined: () => meshDomain(refineMesh(mesh, options.snap), options),
    refinedLocally: (cells, rule) => meshDomain(refineLocally(mesh, cells, rule, options.snap), options),
    withRegion(rule) {
      const parent = parentOf(mesh.regions, rule);
      const simplices = selectSimplices(parent.simplices, parent.dimension + 1, (simplex) =>
        rule.contains(centroid(mesh, parent, simplex)),
      );
      if (simplices.length === 0) throw emptyRegion(rule.name);
      const regions = new Map(mesh.regions).set(rule.name, { dimension: parent.dimension, simplices });
      return meshDomain({ ...mesh, regions }, options);
    },
  };
}
