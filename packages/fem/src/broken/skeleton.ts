import { InputError } from "@morphogen/core";
import {
  counting,
  findOwners,
  localFacets,
  oppositeSides,
  SimplexSet,
  vertexCount,
  type MeshRegion,
  type SimplexMesh,
} from "@morphogen/mesh";

/** Cells, each turned so that its first corners are those of some part of it, such as a facet. */
export interface Placement extends MeshRegion {
  readonly cells: Int32Array;
  /** For each entry of `simplices`, which of the cell's own corners it is. */
  readonly corners: Uint8Array;
}

/** The first corners of each placed cell, as simplices of this dimension. */
export function leadingFaces({ simplices, cells, dimension: own }: Placement, dimension: number): MeshRegion {
  const width = dimension + 1;
  const faces = new Int32Array(cells.length * width);
  return {
    dimension,
    simplices: faces.map((_, at) => simplices[Math.floor(at / width) * (own + 1) + (at % width)]),
  };
}

/** How the cells of a mesh meet. Side `cell·(dimension + 1) + i` is the cell's facet opposite corner i. */
export class Skeleton {
  readonly whole: Placement;
  /** The side across from each side, or −1 on the boundary. */
  readonly opposite: Int32Array;
  private readonly width: number;
  private readonly facets: readonly number[][];

  constructor(private readonly mesh: SimplexMesh) {
    const { dimension, cells: simplices } = mesh;
    const width = (this.width = dimension + 1);
    this.facets = localFacets(dimension);
    const corners = new Uint8Array(simplices.length).map((_, entry) => entry % width);
    this.whole = { dimension, simplices, cells: counting(simplices.length / width), corners };
    const opposite = (this.opposite = oppositeSides(this.whole, mesh.periodicLinks));
    if (opposite.some((other, side) => other >= 0 && opposite[other] !== side)) {
      throw new InputError('The mesh branches: over two cells share a facet. Use the discretisation "fem".', {
        path: ["discretisation"],
      });
    }
  }

  /** The sides that lie on the facets of a region: one for a facet of the boundary, two for an inner one. */
  sidesOn(region: MeshRegion): Int32Array {
    const set = SimplexSet.of(region.simplices, region.dimension + 1);
    const lies = (side: number): boolean =>
      set.find(this.mesh.cells, side - (side % this.width), this.facets[side % this.width]) >= 0;
    return counting(this.opposite.length).filter(lies);
  }

  placeSides(sides: Int32Array): Placement {
    return this.place(this.cellsOf(sides), (entry) => this.verticesOf(sides[entry]));
  }

  /** The cells across from some sides, with the shared corners in the order that `placeSides` gives them. */
  placeAcross(sides: Int32Array): Placement {
    const others = sides.map((side) => this.opposite[side]);
    return this.place(this.cellsOf(others), (entry) => this.matchingVertices(sides[entry]));
  }

  /** One cell for each simplex of a region, of any dimension. */
  placeRegion(region: MeshRegion): Placement {
    if (region.simplices === this.mesh.cells) return this.whole;
    const width = region.dimension + 1;
    return this.place(findOwners(this.whole, region, vertexCount(this.mesh)), (entry) => [
      ...region.simplices.subarray(entry * width, (entry + 1) * width),
    ]);
  }

  verticesOf(side: number): number[] {
    const first = side - (side % this.width);
    return this.facets[side % this.width].map((corner) => this.mesh.cells[first + corner]);
  }

  /** For each vertex of an inner side, the one that stands for it across: itself, or its periodic partner. */
  matchingVertices(side: number): number[] {
    const [own, across] = [this.verticesOf(side), this.verticesOf(this.opposite[side])];
    if (own.every((vertex) => across.includes(vertex))) return own;
    const candidates = this.mesh.periodicLinks.flatMap((link) => [
      own.map((vertex) => link.get(vertex) ?? -1),
      own.map((vertex) => across.find((other) => link.get(other) === vertex) ?? -1),
    ]);
    const match = candidates.find((images) => images.every((vertex) => across.includes(vertex)));
    if (!match) throw new Error("No periodic link joins two sides that lie across from each other");
    return match;
  }

  private cellsOf(sides: Int32Array): Int32Array {
    return sides.map((side) => Math.floor(side / this.width));
  }

  private place(cells: Int32Array, leadingVertices: (entry: number) => readonly number[]): Placement {
    const { width, mesh } = this;
    const corners = new Uint8Array(cells.length * width);
    cells.forEach((cell, entry) => {
      const order = leadingVertices(entry).map((vertex) => mesh.cells.indexOf(vertex, cell * width) % width);
      for (let corner = 0; corner < width; corner++) if (!order.includes(corner)) order.push(corner);
      corners.set(order, entry * width);
    });
    const simplices = new Int32Array(corners.length).map(
      (_, at) => mesh.cells[cells[Math.floor(at / width)] * width + corners[at]],
    );
    return { dimension: mesh.dimension, simplices, cells, corners };
  }
}
