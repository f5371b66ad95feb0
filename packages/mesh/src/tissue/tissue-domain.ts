import { WALLS, type Domain, type MeshRegion, type Point, type SimplexMesh } from "../domain.js";
import { MeshError } from "../errors.js";
import { boundsOf, centroid, pointAt, simplexCount, vertexCount } from "../geometry.js";
import { meshDomain } from "../mesh-domain.js";
import { findOwners } from "../topology/faces.js";
import { cutMesh } from "./cut.js";

/** How a domain falls into the cells of a tissue. */
export type TissueRule =
  /** Equal blocks of the bounding box, so many along each axis. */
  | { readonly cells: readonly number[] }
  | { readonly regions: readonly string[] }
  /** Simplices whose centres have the same label are one cell. */
  | { label(centre: Point): number };

const ROUNDING = 1e-6;

/** Gives a simplex the number of its cell, and then that cell's column, row and layer. */
type Labeller = (simplex: number) => number[];

function byBlocks(mesh: SimplexMesh, whole: MeshRegion, counts: readonly number[]): Labeller {
  if (counts.length !== mesh.spaceDimension)
    throw new MeshError(
      `Give one number of cells for each of the ${mesh.spaceDimension} axes, not ${counts.length}.`,
    );
  const { lower, upper } = boundsOf(mesh);
  const scaled = (point: Point): number[] =>
    counts.map((count, axis) => (count * (point[axis] - lower[axis])) / (upper[axis] - lower[axis]));
  const width = mesh.dimension + 1;
  return (simplex) => {
    const place = scaled(centroid(mesh, whole, simplex)).map(Math.floor);
    for (const vertex of mesh.cells.subarray(simplex * width, (simplex + 1) * width)) {
      const axis = scaled(pointAt(mesh, vertex)).findIndex(
        (at, k) => Math.abs(at - place[k] - 0.5) > 0.5 + ROUNDING,
      );
      if (axis >= 0)
        throw new MeshError(
          `The mesh does not follow the walls along ${"xyz"[axis]}. Make the domain's cells a multiple of ${counts[axis]} there, or use "label".`,
        );
    }
    const [column, row = 0, layer = 0] = place;
    return [1 + column + counts[0] * (row + (counts[1] ?? 1) * layer), column + 1, row + 1, layer + 1];
  };
}

function byRegions(mesh: SimplexMesh, whole: MeshRegion, names: readonly string[]): Labeller {
  const numbers = new Int32Array(simplexCount(whole));
  names.forEach((name, index) => {
    const region = mesh.regions.get(name);
    if (region?.dimension !== mesh.dimension)
      throw new MeshError(`"${name}" is not a subdomain, so it cannot be a cell.`);
    for (const simplex of findOwners(whole, region, vertexCount(mesh))) {
      if (numbers[simplex] > 0)
        throw new MeshError(`The cells "${names[numbers[simplex] - 1]}" and "${name}" overlap.`);
      numbers[simplex] = index + 1;
    }
  });
  return (simplex) => {
    if (numbers[simplex] > 0) return [numbers[simplex], numbers[simplex], 1, 1];
    const point = centroid(mesh, whole, simplex).slice(0, mesh.spaceDimension);
    throw new MeshError(
      `The point (${point.map((at) => Number(at.toPrecision(4))).join(", ")}) lies in no cell. List regions that fill the domain.`,
    );
  };
}

function labellerOf(mesh: SimplexMesh, whole: MeshRegion, rule: TissueRule): Labeller {
  if ("cells" in rule) return byBlocks(mesh, whole, rule.cells);
  if ("regions" in rule) return byRegions(mesh, whole, rule.regions);
  return (simplex) => {
    const label = rule.label(centroid(mesh, whole, simplex));
    if (!Number.isInteger(label))
      throw new MeshError(`A label must be a whole number, not ${label}. Use floor.`);
    return [label, label, 1, 1];
  };
}

/** The same domain, cut into cells. Throws `MeshError` if the rule does not fit it. */
export function tissueDomain(domain: Domain, rule: TissueRule): Domain {
  if (!domain.mesh) throw new MeshError("A tissue needs a domain with a mesh.");
  if (domain.regions.has(WALLS))
    throw new MeshError(`A tissue has a region "${WALLS}" of its own. Rename the domain's.`);
  const mesh = domain.mesh();
  const whole = { dimension: mesh.dimension, simplices: mesh.cells };
  const labelOf = labellerOf(mesh, whole, rule);
  const found = new Map<number, number[]>();
  const numbers = Array.from({ length: simplexCount(whole) }, (_, simplex) => {
    const label = labelOf(simplex);
    found.set(label[0], label);
    return label[0];
  });
  const labels = [...found.values()].sort((a, b) => a[0] - b[0]);
  const indices = new Map(labels.map(([number], index) => [number, index]));
  return {
    ...meshDomain(
      cutMesh(
        mesh,
        Int32Array.from(numbers, (number) => indices.get(number) ?? 0),
        labels,
      ),
    ),
    describe: () => `${domain.describe()}; a tissue of ${labels.length} cells`,
    tissue: true,
    periodic: domain.periodic,
    cloud: undefined,
    refined: () => tissueDomain(domain.refined(), rule),
    refinedLocally: undefined,
    withRegion: (region) => tissueDomain(domain.withRegion(region), rule),
  };
}
