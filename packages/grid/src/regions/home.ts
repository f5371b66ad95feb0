import { once } from "@morphogen/assembly";
import { polynomialTaps } from "../lattice/taps.js";
import type { Complex, Tile } from "./complex.js";

/** A weighted sum of the unknowns of a species: pairs of an entry and its weight. */
export type Row = (readonly [number, number])[];

/** A tile of a home, and the way out of it through one of its facets. */
export interface Exit {
  readonly member: Tile;
  readonly axis: number;
  readonly sign: number;
}

/** The tiles on which a species lives, with one unknown each. */
export class Home {
  readonly measure: number;
  /** The facets that bound it. */
  readonly rim = once(() =>
    this.members.flatMap((member) =>
      this.exitsOf(member)
        .map(({ axis, sign }) => this.complex.step(member, axis, sign))
        .filter((facet) => this.exitsThrough(facet).length === 1),
    ),
  );
  private readonly entries: Int32Array;

  constructor(
    readonly complex: Complex,
    readonly members: readonly Tile[],
  ) {
    this.entries = new Int32Array(complex.size).fill(-1);
    members.forEach((member, entry) => (this.entries[member] = entry));
    this.measure = members.reduce((sum, member) => sum + complex.measure(member), 0);
  }

  entry(member: Tile): number {
    return this.entries[member];
  }

  has(tile: Tile): boolean {
    return tile >= 0 && this.entries[tile] >= 0;
  }

  exitsOf(member: Tile): Exit[] {
    const axes = this.complex.axes.filter((axis) => this.complex.extends(member, axis));
    return axes.flatMap((axis) => [-1, 1].map((sign) => ({ member, axis, sign })));
  }

  /** One for each member that has this facet. */
  exitsThrough(facet: Tile): Exit[] {
    const exits: Exit[] = [];
    for (const axis of this.complex.axes) {
      if (this.complex.extends(facet, axis)) continue;
      for (const sign of [1, -1]) {
        const member = this.complex.step(facet, axis, -sign);
        if (this.has(member)) exits.push({ member, axis, sign });
      }
    }
    return exits;
  }

  /** A member that is this tile or has it in its outline, or −1. */
  hostOf(tile: Tile): Tile {
    if (tile < 0 || this.has(tile)) return tile;
    for (const axis of this.complex.axes) {
      if (this.complex.extends(tile, axis)) continue;
      for (const by of [-1, 1]) {
        const host = this.hostOf(this.complex.step(tile, axis, by));
        if (host >= 0) return host;
      }
    }
    return -1;
  }

  /**
   * The value at a position in a member, or the slope along an axis. It is exact for a linear field, and reads
   * nothing beyond the edge of the region or round a corner. Across a membrane there is no slope.
   */
  read(member: Tile, position: readonly number[], slopeAxis?: number): Row {
    const { complex } = this;
    if (slopeAxis !== undefined && !complex.extends(member, slopeAxis)) return [];
    let row: Row = [[member, 1]];
    for (const axis of complex.axes) {
      if (axis === slopeAxis || !complex.extends(member, axis)) continue;
      if (2 * position[axis] + 1 !== complex.place(member, axis))
        row = this.spread(row, axis, position[axis], 0);
    }
    if (slopeAxis !== undefined) row = this.spread(row, slopeAxis, position[slopeAxis], 1);
    return row.map(([tile, weight]) => [this.entries[tile], weight]);
  }

  /** Replaces each member by those beside it along an axis that give the value or the slope at a position. */
  private spread(row: Row, axis: number, position: number, order: 0 | 1): Row {
    const { complex } = this;
    const line = complex.lattice[axis];
    const count = 2 + order;
    const spread: Row = [];
    for (const [member, weight] of row) {
      const node = complex.place(member, axis) >> 1;
      const span = [-1, 1].map((sign) => {
        let reach = 0;
        while (reach < count - 1 && this.has(complex.step(member, axis, 2 * sign * (reach + 1)))) reach++;
        return node + sign * reach;
      });
      const turns = line.periodic ? Math.round((position - node) / line.size) : 0;
      const { nodes, weights } = polynomialTaps(line, position - turns * line.size, count, order, span);
      nodes.forEach((other, k) =>
        spread.push([complex.step(member, axis, 2 * (other - node)), weight * weights[k]]),
      );
    }
    return spread;
  }
}
