import type { BoxAxis } from "@morphogen/mesh";
import type { GridOptions } from "../options.js";

/** The equally spaced nodes along one axis. Each stands for the interval between two `edges`. */
export class Line {
  readonly size: number;
  readonly spacing: number;
  readonly periodic: boolean;
  readonly spectral: boolean;
  /** Whether the nodes are the inner corners of the box's cells (D'Autilia, 2019), and not their centres. */
  readonly atCorners: boolean;
  readonly edges: Float64Array;

  constructor(
    readonly axis: BoxAxis,
    stencil: GridOptions["stencil"],
  ) {
    this.periodic = axis.periodic;
    this.spectral = stencil === "spectral";
    this.atCorners = stencil === "ecdf" && !axis.periodic;
    this.size = axis.cells - Number(this.atCorners);
    this.spacing = (axis.to - axis.from) / axis.cells;
    this.edges = new Float64Array(this.size + 1).map((_, i) => this.coordinate(i - 0.5));
    [this.edges[0], this.edges[this.size]] = [axis.from, axis.to];
  }

  /** How many spacings lie between a wall and the nearest node. */
  get margin(): number {
    return this.atCorners ? 1 : 0.5;
  }

  /** α in ∂u/∂n = α·(u at the wall − `flatWallWeights`·u). */
  get wallConductance(): number {
    return (this.atCorners ? 1.5 : 2) / this.spacing;
  }

  /** The wall value that makes the slope there zero, from the nodes in order of distance. */
  get flatWallWeights(): number[] {
    return this.atCorners ? [4 / 3, -1 / 3] : [1];
  }

  /** A position counts spacings from the first node. */
  coordinate(position: number): number {
    return this.axis.from + (position + this.margin) * this.spacing;
  }

  position(coordinate: number): number {
    return (coordinate - this.axis.from) / this.spacing - this.margin;
  }

  measure(node: number): number {
    return this.spacing * (this.atCorners && (node === 0 || node === this.size - 1) ? 1.5 : 1);
  }

  wrapped(node: number): number {
    return ((node % this.size) + this.size) % this.size;
  }

  /** The node that lies `depth` nodes in from the nearest to a wall. */
  fromWall(end: 0 | 1, depth: number): number {
    return end === 0 ? depth : this.size - 1 - depth;
  }

  /** The nodes whose intervals cover a cell of the box, each with the share of its interval that does. */
  overlaps(cell: number): { node: number; share: number }[] {
    if (!this.atCorners) return [{ node: cell, share: 1 }];
    const nodes = [Math.max(cell - 1, 0), Math.min(cell, this.size - 1)];
    return nodes.map((node) => ({ node, share: this.spacing / 2 / this.measure(node) }));
  }
}

/** A line for each axis. Nodes are numbered with x varying fastest. */
export type Lattice = readonly Line[];

export function product(values: readonly number[]): number {
  return values.reduce((a, b) => a * b, 1);
}

export function shapeOf(lattice: Lattice): number[] {
  return lattice.map((line) => line.size);
}

/** The place along each axis of entry `index` of an array whose first axis varies fastest. */
export function unravel(index: number, shape: readonly number[]): number[] {
  let rest = index;
  return shape.map((size) => {
    const place = rest % size;
    rest = (rest - place) / size;
    return place;
  });
}
