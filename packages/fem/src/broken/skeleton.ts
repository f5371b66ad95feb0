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
  readonly skeleton: Skeleton;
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

/** The side that is the leading facet of each placed cell. */
export function leadingSides({ cells, corners, dimension }: Placement): Int32Array {
  return cells.map((cell, entry) => cell * (dimension + 1) + corners[entry * (dimension + 1) + dimension]);
}

/** How the cells of a region meet. Side `cell·(dimension + 1) + i` is the cell's facet opposite corner i. */
export class Skeleton {
  readonly whole: Placement;
  private readonly width: number;
  private readonly facets: readonly number[][];
  private opposites?: Int32Array;

  /** @param origins In a tissue, joins the cells on the two sides of each wall. */
  constructor(
    private readonly mesh: SimplexMesh,
    { dimension, simplices }: MeshRegion,
    private readonly origins?: Int32Array,
  ) {
    const width = (this.width = dimension + 1);
    this.facets = localFacets(dimension);
    const corners = new Uint8Array(simplices.length).map((_, entry) => entry % width);
    this.whole = { skeleton: this, dimension, simplices, cells: counting(simplices.length / width), corners };
  }

  /** The side across from each side, or −1 on the boundary. Points have no sides. */
  get opposite(): Int32Array {
    const { whole, mesh, origins } = this;
    if (!this.opposites) {
      this.opposites = whole.dimension > 0 ? oppositeSides(whole, mesh.periodicLinks) : new Int32Array(0);
      if (origins) this.join(this.opposites, origins);
    }
    return this.opposites;
  }

  /** A flux between cells needs each facet to have two at most. */
  refuseBranching(): void {
    const { opposite } = this;
    if (opposite.every((other, side) => other < 0 || opposite[other] === side)) return;
    throw new InputError('The mesh branches: over two cells share a facet. Use the discretisation "fem".', {
      path: ["discretisation"],
    });
  }

  /** The sides that lie on the facets of a region: one for a facet of the boundary, two for an inner one. */
  sidesOn(region: MeshRegion): Int32Array {
    const set = SimplexSet.of(region.simplices, region.dimension + 1);
    const lies = (side: number): boolean =>
      set.find(this.whole.simplices, side - (side % this.width), this.facets[side % this.width]) >= 0;
    return counting(this.opposite.length).filter(lies);
  }

  placeSides(sides: Int32Array): Placement {
    return this.place(this.cellsOf(sides), (entry) => this.verticesOf(sides[entry]));
  }

  /** The cells across the leading facets of some, with the shared corners in order. A cell with none stays. */
  placeAcross(near: Placement): Placement {
    const [sides, { opposite, width }] = [leadingSides(near), this];
    const others = sides.map((side) => (opposite[side] < 0 ? side : opposite[side]));
    return this.place(this.cellsOf(others), (entry) =>
      this.partnersOf([...near.simplices.subarray(entry * width, (entry + 1) * width - 1)], others[entry]),
    );
  }

  /** One cell for each simplex of a region, of any dimension. Absent if one lies on no cell. */
  placeRegion(region: MeshRegion): Placement | undefined {
    if (region.simplices === this.whole.simplices) return this.whole;
    if (region.dimension > this.whole.dimension) return undefined;
    const width = region.dimension + 1;
    const owners = findOwners(this.whole, region, vertexCount(this.mesh));
    if (owners.includes(-1)) return undefined;
    return this.place(owners, (entry) => [...region.simplices.subarray(entry * width, (entry + 1) * width)]);
  }

  verticesOf(side: number): number[] {
    const first = side - (side % this.width);
    return this.facets[side % this.width].map((corner) => this.whole.simplices[first + corner]);
  }

  /** For each vertex of a facet, the one that stands for it on a side: itself, its periodic partner or its copy. */
  partnersOf(own: readonly number[], side: number): readonly number[] {
    const [across, { origins }] = [this.verticesOf(side), this];
    if (own.every((vertex) => across.includes(vertex))) return own;
    const imagesBy = (isImage: (vertex: number, other: number) => boolean): number[] =>
      own.map((vertex) => across.find((other) => isImage(vertex, other)) ?? -1);
    const candidates = this.mesh.periodicLinks.flatMap((link) => [
      imagesBy((vertex, other) => link.get(vertex) === other),
      imagesBy((vertex, other) => link.get(other) === vertex),
    ]);
    if (origins) candidates.push(imagesBy((vertex, other) => origins[vertex] === origins[other]));
    const match = candidates.find((images) => across.every((vertex) => images.includes(vertex)));
    if (match) return match;
    throw new InputError("A cell reaches all round a periodic axis. Give that axis three cells or more.", {
      path: ["domain"],
    });
  }

  /** Links the open sides that are copies of one facet. More than two form a ring, as where a mesh branches. */
  private join(opposite: Int32Array, origins: Int32Array): void {
    const [places, firsts] = [new SimplexSet(Math.max(1, this.width - 1)), [] as number[]];
    for (const side of counting(opposite.length).filter((open) => opposite[open] < 0)) {
      const first = (firsts[places.add(this.verticesOf(side).map((vertex) => origins[vertex]))] ??= side);
      if (first === side) continue;
      opposite[side] = opposite[first] < 0 ? first : opposite[first];
      opposite[first] = side;
    }
  }

  private cellsOf(sides: Int32Array): Int32Array {
    return sides.map((side) => Math.floor(side / this.width));
  }

  private place(cells: Int32Array, leadingVertices: (entry: number) => readonly number[]): Placement {
    const { width, whole } = this;
    const corners = new Uint8Array(cells.length * width);
    cells.forEach((cell, entry) => {
      const order = leadingVertices(entry).map(
        (vertex) => whole.simplices.indexOf(vertex, cell * width) % width,
      );
      for (let corner = 0; corner < width; corner++) if (!order.includes(corner)) order.push(corner);
      corners.set(order, entry * width);
    });
    const simplices = new Int32Array(corners.length).map(
      (_, at) => whole.simplices[cells[Math.floor(at / width)] * width + corners[at]],
    );
    return { skeleton: this, dimension: whole.dimension, simplices, cells, corners };
  }
}
