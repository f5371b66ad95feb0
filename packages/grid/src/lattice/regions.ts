import type { BoxRegion, BoxSide, Point } from "@morphogen/mesh";
import { product, unravel, type Lattice } from "./line.js";

/** Some nodes, or some of the points on a side, each with the part of its measure that is meant. */
export interface Selection {
  readonly points: Int32Array;
  readonly shares: Float64Array;
}

export function sidesOf(lattice: Lattice): BoxSide[] {
  return lattice.flatMap(({ periodic }, axis) =>
    periodic ? [] : ([0, 1] as const).map((end) => ({ axis, end })),
  );
}

export function touches(region: BoxRegion, { axis, end }: BoxSide): boolean {
  return region.sides?.some((side) => side.axis === axis && side.end === end) ?? false;
}

/** Groups the cells of the box, or the faces of one side, by the key of their centre. Those without one are left out. */
export function partition(
  lattice: Lattice,
  side: BoxSide | undefined,
  keyOf: (centre: Point) => string | undefined,
): Map<string, Selection> {
  const cells = lattice.map((line, axis) => (axis === side?.axis ? 1 : line.axis.cells));
  const groups = new Map<string, Map<number, number>>();
  for (let index = 0, count = product(cells); index < count; index++) {
    const place = unravel(index, cells);
    const [x, y = 0, z = 0] = lattice.map(({ axis: { from, to }, spacing }, axis) => {
      if (axis === side?.axis) return side.end === 0 ? from : to;
      return from + (place[axis] + 0.5) * spacing;
    });
    const key = keyOf([x, y, z]);
    if (key === undefined) continue;
    const shares = groups.get(key) ?? new Map<number, number>();
    groups.set(key, shares);
    for (const { node, share } of overlaps(lattice, side, place))
      shares.set(node, (shares.get(node) ?? 0) + share);
  }
  return new Map(
    [...groups].map(([key, shares]) => [
      key,
      { points: Int32Array.from(shares.keys()), shares: Float64Array.from(shares.values()) },
    ]),
  );
}

function overlaps(
  lattice: Lattice,
  side: BoxSide | undefined,
  place: readonly number[],
): { node: number; share: number }[] {
  return lattice.reduceRight(
    (outer, line, axis) => {
      if (axis === side?.axis) return outer;
      const own = line.overlaps(place[axis]);
      return outer.flatMap((a) =>
        own.map((b) => ({ node: a.node * line.size + b.node, share: a.share * b.share })),
      );
    },
    [{ node: 0, share: 1 }],
  );
}
