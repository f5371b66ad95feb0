import { InputError } from "@morphogen/core";
import type { Box, BoxSide, Point } from "@morphogen/mesh";
import { product, shapeOf, unravel, type Lattice } from "../lattice/line.js";
import { partition } from "../lattice/regions.js";

/** The number of a cell of the lattice, or of a face, an edge or a corner between cells. */
export type Tile = number;

/**
 * Numbers all tiles alike. Along each axis a tile has a place: 2i + 1 if it extends over node i, and an even one if
 * it lies between nodes or on a side. A periodic axis uses its last place instead of its first.
 */
export class Complex {
  readonly size: number;
  readonly axes: readonly number[];
  private readonly counts: readonly number[];
  private readonly strides: readonly number[];
  private readonly regions = new Map<string, readonly Tile[]>();

  constructor(
    readonly lattice: Lattice,
    private readonly box: Box,
  ) {
    this.axes = [...lattice.keys()];
    this.counts = lattice.map(({ size }) => 2 * size + 1);
    this.strides = this.axes.map((axis) => product(this.counts.slice(0, axis)));
    this.size = product(this.counts);
  }

  place(tile: Tile, axis: number): number {
    return Math.floor(tile / this.strides[axis]) % this.counts[axis];
  }

  extends(tile: Tile, axis: number): boolean {
    return this.place(tile, axis) % 2 === 1;
  }

  /** The tile so many places further, or −1 outside the box. */
  step(tile: Tile, axis: number, by: number): Tile {
    const [place, last] = [this.place(tile, axis), this.counts[axis] - 1];
    const next = this.lattice[axis].periodic ? ((((place + by - 1) % last) + last) % last) + 1 : place + by;
    return next < 0 || next > last ? -1 : tile + (next - place) * this.strides[axis];
  }

  /** Along each axis, in spacings from the first node. */
  position(tile: Tile): number[] {
    return this.lattice.map(({ size, margin }, axis) => {
      const place = this.place(tile, axis);
      return place === 0 ? -margin : place === 2 * size ? size - 1 + margin : (place - 1) / 2;
    });
  }

  /** Exact on the sides of the box, so that a formula can tell them by comparison. */
  coordinate(axis: number, position: number): number {
    const line = this.lattice[axis];
    return position >= line.size - 1 + line.margin ? line.axis.to : line.coordinate(position);
  }

  centre(tile: Tile): Point {
    const [x, y = 0, z = 0] = this.position(tile).map((position, axis) => this.coordinate(axis, position));
    return [x, y, z];
  }

  /** From where to where a tile reaches along an axis. */
  range(tile: Tile, axis: number): [number, number] {
    const [place, { edges }] = [this.place(tile, axis), this.lattice[axis]];
    return [edges[place >> 1], edges[(place + 1) >> 1]];
  }

  measure(tile: Tile): number {
    return this.lattice.reduce(
      (measure, line, axis) =>
        measure * (this.extends(tile, axis) ? line.measure(this.place(tile, axis) >> 1) : 1),
      1,
    );
  }

  /** Whether a face belongs to a region of the boundary. */
  liesOn(face: Tile, name: string): boolean {
    const region = this.box.regions.get(name);
    const isOn = ({ axis, end }: BoxSide): boolean =>
      this.place(face, axis) === end * (this.counts[axis] - 1);
    return region?.sides?.some(isOn) === true && region.contains(this.centre(face));
  }

  /** The cells or the faces of a region, in ascending order. */
  tilesOf(name: string): readonly Tile[] {
    const tiles = this.regions.get(name) ?? this.findTiles(name);
    this.regions.set(name, tiles);
    return tiles;
  }

  private findTiles(name: string): Tile[] {
    const region = this.box.regions.get(name);
    if (!region) throw new InputError(`The box has no region "${name}".`);
    const tiles = (region.sides ?? [undefined]).flatMap((side) => {
      const inside = partition(this.lattice, side, (centre) => (region.contains(centre) ? "" : undefined));
      const { points = [], shares = [] } = inside.get("") ?? {};
      if (shares.some((share) => share < 1 - 1e-9)) {
        throw new InputError(
          `The nodes of the ecdf stencil lie on the edge of "${name}", so with species on regions it takes only whole sides. Use "stencil: central".`,
          { path: ["discretisation", "stencil"] },
        );
      }
      const shape = shapeOf(this.lattice).map((size, axis) => (axis === side?.axis ? 1 : size));
      const placeOf = (node: number, axis: number): number =>
        axis === side?.axis ? side.end * (this.counts[axis] - 1) : 2 * node + 1;
      return Array.from(points, (point) =>
        unravel(point, shape).reduce(
          (tile, node, axis) => tile + placeOf(node, axis) * this.strides[axis],
          0,
        ),
      );
    });
    return tiles.sort((a, b) => a - b);
  }
}
