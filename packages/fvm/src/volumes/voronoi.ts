import { IDENTITY, rowsOf, type Sampling } from "@morphogen/assembly";
import { InputError } from "@morphogen/core";
import {
  counting,
  findOwners,
  MeshError,
  periodicRepresentatives,
  PointLocator,
  simplexCount,
  simplexMeasures,
  SimplexSet,
  vertexCount,
  WHOLE_DOMAIN,
} from "@morphogen/mesh";
import type { MeshRegion, Point, SimplexMesh } from "@morphogen/mesh";
import { blendedSpots, compose, listing, pick, remembered, weighing } from "./samplings.js";
import { barycentricGradients, cornerShares, cornersOf } from "./simplex.js";
import { gaussProduct, type Faces, type Spots, type Volumes, type Wall } from "./volumes.js";
import { voronoiFaces } from "./voronoi-faces.js";

/** A Gauss rule collapsed on to a simplex (Duffy, 1982), with weights that add up to 1. */
function simplexRule(dimension: number): { barycentric: number[]; weight: number }[] {
  return gaussProduct(dimension).map(({ places, weight }) => {
    const barycentric = [1];
    places.forEach((place, axis) => {
      weight *= (axis + 1) * barycentric[0];
      barycentric.push(place * barycentric[0]);
      barycentric[0] *= 1 - place;
    });
    return { barycentric, weight };
  });
}

/** The Voronoi cells of the vertices of a Delaunay mesh. Between the vertices, fields are linear. */
export class VoronoiVolumes implements Volumes {
  readonly description: string;
  readonly cells: Volumes["cells"];
  readonly faces: readonly Faces[];
  readonly walls: readonly Wall[];
  readonly display: Volumes["display"];
  private readonly whole: MeshRegion;
  /** The vertices that a periodic link joins share a cell. */
  private readonly cellOf: Int32Array;
  private readonly coordinates: readonly Float64Array[];

  constructor(private readonly mesh: SimplexMesh) {
    const { dimension, spaceDimension, points } = mesh;
    const vertices = counting(vertexCount(mesh));
    const same = periodicRepresentatives(mesh.periodicLinks, SimplexSet.of(vertices, 1));
    const own = vertices.filter((vertex) => same[vertex] === vertex);
    const numbers = new Int32Array(vertices.length);
    own.forEach((vertex, cell) => (numbers[vertex] = cell));
    this.cellOf = same.map((vertex) => numbers[vertex]);
    this.whole = { dimension, simplices: mesh.cells };
    this.coordinates = Array.from({ length: spaceDimension }, (_, axis) =>
      Float64Array.from(vertices, (vertex) => points[vertex * spaceDimension + axis]),
    );

    this.faces = [voronoiFaces(mesh, this.cellOf)];
    this.description = `${own.length} Voronoi cells`;
    this.cells = {
      count: own.length,
      position: this.positionsOf(own).map(listing),
      measure: this.measuresWithin(this.whole, own.length),
      value: IDENTITY,
      gradient: remembered((axis) => this.meanSlopes(axis)),
    };
    this.walls = [this.wall()];
    this.display = {
      mesh: { kind: "simplices", dimension, spaceDimension, points, cells: mesh.cells },
      location: "points",
      cell: this.cellOf,
    };
  }

  /** A cell's point is not its centroid, so the value there is better than the mean. */
  projection(): Spots[] {
    return [this.cells];
  }

  quadrature(name: string, accurate: boolean): Spots[] {
    const region = this.regionNamed(name);
    if (accurate) return this.gaussSpots(region);
    if (name === WHOLE_DOMAIN) return [this.cells];
    const value = weighing(this.cellsOf(region.simplices), [1]);
    return [
      blendedSpots(this.cells, value, this.positionsOf(region.simplices), cornerShares(this.mesh, region)),
    ];
  }

  at(point: Point, name: string): Spots {
    const region = this.regionNamed(name);
    try {
      const { simplex, barycentric } = new PointLocator(this.mesh, region).locate(point);
      const corners = region.simplices.subarray(
        simplex * barycentric.length,
        (simplex + 1) * barycentric.length,
      );
      const position = this.positionsOf(corners).map((values) =>
        Float64Array.of(values.reduce((sum, value, corner) => sum + value * barycentric[corner], 0)),
      );
      return blendedSpots(this.cells, weighing(this.cellsOf(corners), barycentric), position, 1);
    } catch (cause) {
      throw cause instanceof MeshError ? new InputError(cause.message, { cause }) : cause;
    }
  }

  private regionNamed(name: string): MeshRegion {
    const region = this.mesh.regions.get(name);
    if (!region) throw new InputError(`The mesh has no region "${name}".`);
    return region;
  }

  private cellsOf(vertices: Int32Array): Int32Array {
    return vertices.map((vertex) => this.cellOf[vertex]);
  }

  private positionsOf(vertices: Int32Array): Float64Array[] {
    return this.coordinates.map((values) => pick(values, vertices));
  }

  private measuresWithin(region: MeshRegion, count: number): Float64Array {
    const measures = new Float64Array(count);
    cornerShares(this.mesh, region).forEach(
      (share, at) => (measures[this.cellOf[region.simplices[at]]] += share),
    );
    return measures;
  }

  private gaussSpots(region: MeshRegion): Spots[] {
    const [cells, measure] = [this.cellsOf(region.simplices), simplexMeasures(this.mesh, region)];
    const within = remembered((axis: number) => this.slopesWithin(region, axis));
    return simplexRule(region.dimension).map(({ barycentric, weight }) => {
      const [value, sampling] = [weighing(cells, barycentric), weighing(region.simplices, barycentric)];
      return {
        count: measure.length,
        position: this.coordinates.map((values) => ({ values, sampling })),
        measure,
        share: weight,
        value,
        gradient: (axis) =>
          region.dimension === this.mesh.dimension ? within(axis) : compose(value, this.cells.gradient(axis)),
      };
    });
  }

  private slopesWithin(region: MeshRegion, axis: number): Extract<Sampling, { kind: "rows" }> {
    const width = region.dimension + 1;
    const weights = new Float64Array(region.simplices.length);
    for (let simplex = 0; simplex < simplexCount(region); simplex++) {
      const gradients = barycentricGradients(cornersOf(this.mesh, region, simplex));
      gradients.forEach((gradient, corner) => (weights[simplex * width + corner] = gradient[axis]));
    }
    return { kind: "rows", width, indices: this.cellsOf(region.simplices), weights };
  }

  /** The mean gradient of the simplices round each vertex. */
  private meanSlopes(axis: number): Sampling {
    const { width, indices, weights } = this.slopesWithin(this.whole, axis);
    const measures = simplexMeasures(this.mesh, this.whole);
    const rows = Array.from({ length: this.cells.count }, () => new Map<number, number>());
    const totals = new Float64Array(rows.length);
    indices.forEach((cell, at) => {
      const first = at - (at % width);
      totals[cell] += measures[first / width];
      for (let k = first; k < first + width; k++)
        rows[cell].set(indices[k], (rows[cell].get(indices[k]) ?? 0) + measures[first / width] * weights[k]);
    });
    return rowsOf(rows.map((row, cell) => [...row].map(([other, weight]) => [other, weight / totals[cell]])));
  }

  /** A piece for each corner of each facet of the boundary. */
  private wall(): Wall {
    const { mesh, whole } = this;
    const { boundary, dimension } = mesh;
    const facets = { dimension: dimension - 1, simplices: boundary };
    const normals = Array.from(findOwners(whole, facets, vertexCount(mesh)), (owner, facet) => {
      const corners = boundary.subarray(facet * dimension, (facet + 1) * dimension);
      const opposite = mesh.cells
        .subarray(owner * (dimension + 1), (owner + 1) * (dimension + 1))
        .findIndex((vertex) => !corners.includes(vertex));
      const inward = barycentricGradients(cornersOf(mesh, whole, owner))[opposite];
      return inward.map((component) => -component / Math.hypot(...inward));
    });
    const cell = this.cellsOf(boundary);
    return {
      cell,
      inner: cell,
      gap: 0,
      measure: cornerShares(mesh, facets),
      normal: this.coordinates.map((_, axis) =>
        Float64Array.from(boundary, (__, at) => normals[Math.floor(at / dimension)][axis]),
      ),
      position: this.positionsOf(boundary),
      within: (name) => {
        const members = SimplexSet.of(this.regionNamed(name).simplices, dimension);
        return (piece) => members.find(boundary, piece - (piece % dimension)) >= 0;
      },
    };
  }
}
