import { IDENTITY, rowsOf, type Sampling } from "@morphogen/assembly";
import { AXES, InputError } from "@morphogen/core";
import { counting, WHOLE_DOMAIN, type Box, type BoxAxis, type Point } from "@morphogen/mesh";
import { blendedSpots, listing, pick, remembered, weighing } from "./samplings.js";
import { gaussProduct, type Faces, type Spots, type Volumes, type Wall } from "./volumes.js";

/** A point this many cells outside the box is taken to be on its wall. */
const JUST_OUTSIDE = 1e-3;

interface Line extends BoxAxis {
  readonly spacing: number;
  /** Between the numbers of neighbouring cells. */
  readonly stride: number;
}

/** The point's coordinate along an axis, which it must not have left. */
export function insideAxis({ from, to, cells }: BoxAxis, point: Point, axis: number): number {
  const inside = Math.max(from, Math.min(to, point[axis]));
  if (Math.abs(inside - point[axis]) <= (JUST_OUTSIDE * (to - from)) / cells) return inside;
  throw new InputError(
    `The point has ${AXES[axis]} = ${point[axis]}, but the box runs from ${from} to ${to}.`,
  );
}

const pointOf = (position: readonly Float64Array[], at: number): Point => [
  position[0][at],
  position[1]?.[at] ?? 0,
  position[2]?.[at] ?? 0,
];

/** The cells of a box, each with its point at its centre; x varies fastest. */
export class BoxVolumes implements Volumes {
  readonly description: string;
  readonly cells: Volumes["cells"];
  readonly faces: readonly Faces[];
  readonly walls: readonly Wall[];
  readonly display: Volumes["display"];
  private readonly lines: readonly Line[];
  private readonly centres: readonly Float64Array[];
  private readonly volume: number;
  private readonly all: Int32Array;

  constructor(private readonly box: Box) {
    let count = 1;
    this.lines = box.axes.map((axis) => {
      count *= axis.cells;
      return { ...axis, spacing: (axis.to - axis.from) / axis.cells, stride: count / axis.cells };
    });
    const { lines } = this;
    this.all = counting(count);
    this.volume = lines.reduce((product, { spacing }) => product * spacing, 1);
    this.centres = lines.map(({ from, spacing }, axis) =>
      Float64Array.from(this.all, (cell) => from + (this.rank(cell, axis) + 0.5) * spacing),
    );
    this.description = `${lines.map(({ cells }) => cells).join(" × ")} cells`;
    this.cells = {
      count,
      position: this.centres.map(listing),
      measure: new Float64Array(count).fill(this.volume),
      value: IDENTITY,
      gradient: remembered((axis) => this.slopes(axis)),
    };
    this.faces = lines.map((_, axis) => this.facesAcross(axis));
    this.walls = lines.flatMap(({ periodic }, axis) =>
      periodic ? [] : [0, 1].map((end) => this.wall(axis, end)),
    );
    const edges = lines.map(({ from, to, cells, spacing }) =>
      Float64Array.from({ length: cells + 1 }, (_, edge) => (edge === cells ? to : from + edge * spacing)),
    );
    this.display = { mesh: { kind: "lattice", edges }, location: "cells" };
  }

  projection(): Spots[] {
    return this.atGaussPoints(this.cells);
  }

  quadrature(name: string, accurate: boolean): Spots[] | undefined {
    const region = this.box.regions.get(name);
    if (!region || region.sides) return undefined;
    let spots: Spots = this.cells;
    if (name !== WHOLE_DOMAIN) {
      const inside = this.all.filter((cell) => region.contains(pointOf(this.centres, cell)));
      spots = blendedSpots(this.cells, weighing(inside, [1]), this.centresOf(inside), this.volume);
    }
    return accurate ? this.atGaussPoints(spots) : [spots];
  }

  /** Multilinear between the nearest centres, and so on up to the walls. */
  at(point: Point): Spots {
    const inside = this.lines.map((line, axis) => insideAxis(line, point, axis));
    let row: [number, number][] = [[0, 1]];
    this.lines.forEach(({ from, spacing, cells, periodic, stride }, axis) => {
      const place = (inside[axis] - from) / spacing - 0.5;
      const first = periodic ? Math.floor(place) : Math.max(0, Math.min(cells - 2, Math.floor(place)));
      row = row.flatMap(([cell, weight]): [number, number][] => [
        [cell + ((first + cells) % cells) * stride, weight * (first + 1 - place)],
        [cell + ((first + 1) % cells) * stride, weight * (place - first)],
      ]);
    });
    const position = inside.map((coordinate) => Float64Array.of(coordinate));
    return blendedSpots(this.cells, rowsOf([row]), position, 1);
  }

  private rank(cell: number, axis: number): number {
    return Math.floor(cell / this.lines[axis].stride) % this.lines[axis].cells;
  }

  /** The cell some steps along an axis, wrapping round. */
  private moved(cell: number, axis: number, steps: number): number {
    const { cells, stride } = this.lines[axis];
    const rank = this.rank(cell, axis);
    return cell + (((rank + steps + 2 * cells) % cells) - rank) * stride;
  }

  private centresOf(cells: Int32Array): Float64Array[] {
    return this.centres.map((values) => pick(values, cells));
  }

  private atGaussPoints(spots: Spots): Spots[] {
    return gaussProduct(this.lines.length).map(({ places, weight }) => ({
      ...spots,
      share: weight,
      offset: places.map((place, axis) => (place - 0.5) * this.lines[axis].spacing),
    }));
  }

  /** Second-order differences, one-sided beside a wall. */
  private slopes(axis: number): Sampling {
    const { cells, periodic, spacing } = this.lines[axis];
    const [indices, weights] = [new Int32Array(3 * this.all.length), new Float64Array(3 * this.all.length)];
    const [central, oneSided] = [[0, -0.5, 0.5], cells > 2 ? [-1.5, -0.5, 2] : [-1, 0, 1]];
    for (const cell of this.all) {
      const rank = this.rank(cell, axis);
      const inwards = periodic ? 0 : rank === 0 ? 1 : rank === cells - 1 ? -1 : 0;
      const steps = inwards === 0 ? [0, -1, 1] : [0, 2 * inwards, inwards];
      for (let k = 0; k < 3; k++) {
        indices[3 * cell + k] = this.moved(cell, axis, steps[k]);
        weights[3 * cell + k] = (inwards === 0 ? central[k] : inwards * oneSided[k]) / spacing;
      }
    }
    return { kind: "rows", width: 3, indices, weights };
  }

  private facesAcross(axis: number): Faces {
    const { cells, periodic, spacing } = this.lines[axis];
    const left = this.all.filter((cell) => periodic || this.rank(cell, axis) < cells - 1);
    const right = left.map((cell) => this.moved(cell, axis, 1));
    const centres = this.centresOf(left);
    const beside = (from: Int32Array, shift: number): Float64Array[] =>
      centres.with(
        axis,
        Float64Array.from(from, (cell) => this.centres[axis][cell] + shift * spacing),
      );
    return {
      ends: new Int32Array(2 * left.length).map((_, at) => (at % 2 ? right : left)[at >> 1]),
      measure: new Float64Array(left.length).fill(this.volume / spacing),
      distance: spacing,
      normal: this.lines.map((_, other) => Number(other === axis)),
      position: beside(left, 0.5),
      halves: [beside(left, 0.25), beside(right, -0.25)],
    };
  }

  private wall(axis: number, end: number): Wall {
    const { from, to, cells, spacing } = this.lines[axis];
    const cell = this.all.filter((index) => this.rank(index, axis) === end * (cells - 1));
    const position = this.centresOf(cell);
    position[axis].fill(end ? to : from);
    return {
      cell,
      inner: cell.map((index) => this.moved(index, axis, 1 - 2 * end)),
      gap: spacing / 2,
      measure: new Float64Array(cell.length).fill(this.volume / spacing),
      normal: this.lines.map((_, other) => (other === axis ? 2 * end - 1 : 0)),
      position,
      within: (name) => {
        const region = this.box.regions.get(name);
        if (!region?.sides?.some((side) => side.axis === axis && side.end === end)) return () => false;
        return (piece) => region.contains(pointOf(position, piece));
      },
    };
  }
}
