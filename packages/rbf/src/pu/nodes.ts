import { InputError, type DiscretisationContext } from "@morphogen/core";
import {
  centroid,
  pickTriples,
  PointLocator,
  regionMeasure,
  selectSimplices,
  WHOLE_DOMAIN,
} from "@morphogen/mesh";
import type { PointCloud, SimplexMesh, Surfaces } from "@morphogen/mesh";
import { choose, preselect, type Chooser } from "../greedy/select.js";
import { uncrowded } from "../greedy/uncrowd.js";
import { kernelOf } from "../kernels.js";
import type { PuOptions } from "../options.js";
import { optionError } from "../support.js";

/** The points that carry the unknowns. Their triangles serve for neighbours, quadrature and pictures. */
export interface Nodes extends PointCloud {
  readonly count: number;
  readonly cells: Int32Array;
  /** The triangles of a region. */
  cellsOf(region: string): Int32Array;
  /** Prepares a greedy choice of `count` points; without a shape, it takes one that suits their spacing. */
  chooser(count: number, shape?: number): Chooser;
}

const FEWEST_NODES = 30;
/** ε times the spacing of the points to be chosen. */
const CHOICE_SHAPE = 0.35;

function trianglesOf(mesh: SimplexMesh, name: string): Int32Array {
  const region = mesh.regions.get(name);
  if (region?.dimension === 2) return region.simplices;
  throw new InputError(`rbf-pu reports on parts of the surface only, and "${name}" is none. Use "fem".`);
}

/** Those of other triangles on the same surface whose centres lie in a region of the mesh. */
function transferRegion(
  mesh: SimplexMesh,
  name: string,
  points: Float64Array,
  cells: Int32Array,
): Int32Array {
  const [inside, anywhere] = [name, WHOLE_DOMAIN].map(
    (region) => new PointLocator(mesh, { dimension: 2, simplices: trianglesOf(mesh, region) }),
  );
  const part = selectSimplices(cells, 3, (cell) => {
    const centre = centroid({ points, spaceDimension: 3 }, { dimension: 2, simplices: cells }, cell);
    return inside.nearest(centre).distance <= anywhere.nearest(centre).distance;
  });
  if (part.length > 0) return part;
  throw optionError("nodes", `The region "${name}" falls between the chosen nodes. Choose more of them.`);
}

function chosenNodes(points: Float64Array, options: PuOptions, chooser: Nodes["chooser"]): Int32Array {
  const all = new Int32Array(points.length / 3).map((_, point) => point);
  const { nodes: count = all.length } = options;
  if (count > all.length)
    throw optionError(
      "nodes",
      `The domain has only ${all.length} points to choose ${count} from. Lower "nodes".`,
    );
  if (count === all.length) return all;
  const own = chooser(count, options.shape);
  const candidates = options.preselect ? preselect(own, points, count) : all;
  return choose(own, pickTriples(points, candidates), count, options.selection)
    .map((at) => candidates[at])
    .sort();
}

export function nodesOf(
  { domain, arena, services }: DiscretisationContext,
  options: PuOptions,
  surfaces: Surfaces,
): Nodes {
  if (!domain.cloud || !domain.mesh) {
    throw new InputError(
      'rbf-pu needs a closed surface in space. Use such a domain, or the discretisation "fem".',
      { path: ["discretisation"] },
    );
  }
  const [cloud, mesh] = [domain.cloud(), domain.mesh()];
  const size = cloud.points.length / 3;
  if (size < FEWEST_NODES) {
    throw new InputError(
      `${size} points are too few for rbf-pu, which needs ${FEWEST_NODES}. Refine the domain.`,
      { path: ["domain"] },
    );
  }
  const area = regionMeasure(mesh, { dimension: 2, simplices: mesh.cells });
  const chooser = (count: number, shape = CHOICE_SHAPE * Math.sqrt(count / area)): Chooser => ({
    arena,
    surfaces,
    kernel: kernelOf(options),
    shape,
    draw: services.random.stream(1, 0),
  });
  const thins = domain.scattered && !cloud.exact && options.nodes === undefined;
  const chosen = thins ? uncrowded(mesh) : chosenNodes(cloud.points, options, chooser);
  const count = chosen.length;
  if (count === size)
    return { ...cloud, count, cells: mesh.cells, cellsOf: (name) => trianglesOf(mesh, name), chooser };
  if (thins)
    services.logger.warn(
      `${size - count} of the ${size} points crowd others, and are left out. To keep all, set "nodes: ${size}".`,
    );

  const [points, normals] = [cloud.points, cloud.normals].map((values) => pickTriples(values, chosen));
  const cells = surfaces.triangulate({ points, normals }, 'Raise "nodes".');
  if (new Set(cells).size < count)
    throw optionError("nodes", `${count} nodes do not resolve the surface. Choose more.`);
  const cellsOf = (name: string): Int32Array =>
    name === WHOLE_DOMAIN ? cells : transferRegion(mesh, name, points, cells);
  return { points, normals, count, cells, cellsOf, chooser };
}
