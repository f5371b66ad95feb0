import type { Known, Sites } from "@morphogen/assembly";
import { AXES, InputError, TISSUE_QUANTITIES, tissueName, type Model, type Species } from "@morphogen/core";
import { namesIn, type Expr } from "@morphogen/expr";
import {
  centroid,
  dot,
  simplexCount,
  simplexMeasures,
  SimplexSet,
  vertexCount,
  WALLS,
  type MeshRegion,
  type SimplexMesh,
  type Tissue,
} from "@morphogen/mesh";
import { hostsOf } from "../sites/hosts.js";

export type Partition = NonNullable<Species["partition"]>;

export function offWalls(): InputError {
  return new InputError('A formula uses a quantity of a wall away from the region "walls".');
}

function unit(vector: readonly number[]): number[] {
  const length = Math.hypot(...vector) || 1;
  return vector.map((entry) => entry / length);
}

/** The outward normal of a cell's leading facet, by Gram–Schmidt on its edges. */
function normalOf(
  { points, spaceDimension }: SimplexMesh,
  { dimension, simplices }: MeshRegion,
  cell: number,
): number[] {
  const at = (corner: number, axis: number): number =>
    axis < spaceDimension ? points[simplices[cell * (dimension + 1) + corner] * spaceDimension + axis] : 0;
  const basis: number[][] = [];
  for (let corner = 1; corner <= dimension; corner++) {
    const edge = AXES.map((_, axis) => at(0, axis) - at(corner, axis));
    basis.push(
      unit(
        edge.map((entry, axis) =>
          basis.reduce((rest, known) => rest - dot(edge, known) * known[axis], entry),
        ),
      ),
    );
  }
  return basis[dimension - 1];
}

/** The cells and walls of a tissue, with the quantities that formulas can name. */
class TissueGeometry {
  readonly walls: MeshRegion;
  /** For each partition, and each of `TISSUE_QUANTITIES` in order, the value in each part. */
  private readonly quantities: Readonly<Record<Partition, readonly Float64Array[]>>;
  private readonly wallFacets: SimplexSet;
  private readonly parts = new WeakMap<MeshRegion, Partial<Record<Partition, Int32Array | undefined>>>();
  readonly cellOfSide: Int32Array;

  constructor(
    private readonly mesh: SimplexMesh,
    readonly tissue: Tissue,
  ) {
    const whole = { dimension: mesh.dimension, simplices: mesh.cells };
    const walls = (this.walls = mesh.regions.get(WALLS) ?? {
      dimension: mesh.dimension - 1,
      simplices: new Int32Array(0),
    });
    this.wallFacets = SimplexSet.of(walls.simplices, mesh.dimension);
    const hosts = hostsOf(walls, whole, vertexCount(mesh)) ?? whole;
    const labels = [0, 1, 2, 3].map((k) => Float64Array.from(tissue.labels, (label) => label[k]));
    this.quantities = {
      cells: [
        ...labels,
        ...this.sizesAndMeans(whole, this.cellsOf(whole), 3, (cell) => centroid(mesh, whole, cell)),
      ],
      walls: this.sizesAndMeans(walls, tissue.sideOfFacet, 6, (facet) => [
        ...centroid(mesh, walls, facet),
        ...normalOf(mesh, hosts, facet),
      ]),
    };
    this.cellOfSide = new Int32Array(this.quantities.walls[0].length);
    this.cellsOf(walls).forEach((cell, facet) => (this.cellOfSide[tissue.sideOfFacet[facet]] = cell));
  }

  /** The cell, or the side of a wall, of each simplex. Absent if one is on no wall. */
  partsOf(partition: Partition, region: MeshRegion): Int32Array | undefined {
    const known = this.parts.get(region) ?? {};
    if (!(partition in known))
      this.parts.set(
        region,
        Object.assign(known, {
          [partition]: partition === "cells" ? this.cellsOf(region) : this.sidesOf(region),
        }),
      );
    return known[partition];
  }

  /** The quantities of a partition, for elements that lie in these parts and have so many points each. */
  knownAt(partition: Partition, parts: Int32Array, points = 1): Record<string, Known> {
    const sampling = {
      kind: "table",
      width: 1,
      indices: parts,
      table: new Float64Array(points).fill(1),
    } as const;
    return Object.fromEntries(
      TISSUE_QUANTITIES[partition].map((name, k) => [
        tissueName(name),
        { values: this.quantities[partition][k], sampling },
      ]),
    );
  }

  /** The value of a name on each simplex of the region for its partition. Absent if it is no quantity. */
  quantityOn(name: string, regions: Readonly<Record<Partition, MeshRegion>>): Float64Array | undefined {
    for (const partition of ["cells", "walls"] as const) {
      const index = TISSUE_QUANTITIES[partition].findIndex((quantity) => tissueName(quantity) === name);
      if (index < 0) continue;
      const parts = this.partsOf(partition, regions[partition]);
      if (!parts) throw offWalls();
      return Float64Array.from(parts, (part) => this.quantities[partition][index][part]);
    }
    return undefined;
  }

  /** One point at the centre of each of some parts. */
  centresOf(partition: Partition, parts: Int32Array): Sites {
    const onWalls = partition === "walls";
    const known = {
      ...this.knownAt("cells", onWalls ? parts.map((side) => this.cellOfSide[side]) : parts),
      ...(onWalls && this.knownAt("walls", parts)),
    };
    for (const axis of AXES)
      known[axis] = known[tissueName(`${onWalls ? "wall" : "cell"}${axis.toUpperCase()}`)];
    return { elements: parts.length, pointsPerElement: 1, known, unknown: {} };
  }

  private cellsOf({ dimension, simplices }: MeshRegion): Int32Array {
    return new Int32Array(simplices.length / (dimension + 1)).map(
      (_, simplex) => this.tissue.cellOfVertex[simplices[simplex * (dimension + 1)]],
    );
  }

  private sidesOf(region: MeshRegion): Int32Array | undefined {
    if (region.dimension !== this.walls.dimension) return undefined;
    const facets = new Int32Array(simplexCount(region)).map((_, facet) =>
      this.wallFacets.find(region.simplices, facet * (region.dimension + 1)),
    );
    return facets.includes(-1) ? undefined : facets.map((facet) => this.tissue.sideOfFacet[facet]);
  }

  /** The measure of each part, and then its mean of each of `count` values. */
  private sizesAndMeans(
    region: MeshRegion,
    parts: Int32Array,
    count: number,
    valuesOf: (simplex: number) => readonly number[],
  ): Float64Array[] {
    const length = parts.reduce((most, part) => Math.max(most, part + 1), 0);
    const [sizes, ...totals] = Array.from({ length: count + 1 }, () => new Float64Array(length));
    simplexMeasures(this.mesh, region).forEach((measure, simplex) => {
      sizes[parts[simplex]] += measure;
      valuesOf(simplex).forEach((value, k) => (totals[k][parts[simplex]] += measure * value));
    });
    return [sizes, ...totals.map((total) => total.map((sum, part) => sum / sizes[part]))];
  }
}

const geometries = new WeakMap<SimplexMesh, TissueGeometry>();

export function tissueOf(mesh: SimplexMesh): TissueGeometry {
  if (!mesh.tissue) throw new Error("This mesh is not a tissue");
  const geometry = geometries.get(mesh) ?? new TissueGeometry(mesh, mesh.tissue);
  geometries.set(mesh, geometry);
  return geometry;
}

export function namesWall(formula: Expr): boolean {
  const names = namesIn(formula);
  return TISSUE_QUANTITIES.walls.some((quantity) => names.has(tissueName(quantity)));
}

export function checkContinuity({ species }: Model, { tissue }: SimplexMesh): void {
  const joined = species.find(({ uniform, partition }) => !uniform && !partition);
  if (!joined || !tissue || tissue.origins) return;
  throw new InputError(
    `${joined.name} cannot be continuous, since the meshes do not match at the walls. Give it a permeability.`,
    { path: ["species", joined.name] },
  );
}
