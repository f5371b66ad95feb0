import { IDENTITY, once, rowsOf, type Known, type Sites, type Unknown } from "@morphogen/assembly";
import { AXES, gradientName, type Species } from "@morphogen/core";
import { ZERO, type Expr } from "@morphogen/expr";
import { knownFrom, MEASURE, unknownFrom, type Reading } from "../lattice/points.js";
import type { Complex, Tile } from "./complex.js";
import type { Row } from "./home.js";
import type { Layout } from "./layout.js";

/** A point at which formulas are evaluated. */
export interface Spot {
  /** It belongs to this tile, and so reads each species from the member that hosts that. */
  readonly tile: Tile;
  readonly position: readonly number[];
  readonly measure: number;
}

export function centreOf(complex: Complex, tile: Tile): Spot {
  return { tile, position: complex.position(tile), measure: complex.measure(tile) };
}

/** A sampling with a row for each spot. */
export function readingOf<Item>(spots: readonly Item[], rowOf: (spot: Item) => Row): Reading {
  return once(() => {
    const rows = spots.map(rowOf);
    const isPlain = rows.every((row, at) => row.length === 1 && row[0][0] === at && row[0][1] === 1);
    return isPlain ? IDENTITY : rowsOf(rows);
  });
}

export function knownOf<Item>(spots: readonly Item[], valueOf: (spot: Item) => number): Known {
  return knownFrom(() => Float64Array.from(spots, valueOf));
}

/** Reads a species, or its slope along an axis. It must live at all the spots. */
export function fieldReading(
  layout: Layout,
  species: Species,
  spots: readonly Spot[],
  axis?: number,
): Reading {
  if (species.uniform) return readingOf(spots, () => [[0, 1]]);
  const home = layout.homeOf(species);
  return readingOf(spots, ({ tile, position }) => home.read(home.hostOf(tile), position, axis));
}

/** Spreads an amount per unit measure of each spot over the member that hosts it, or over a whole pool. */
export function gainOf(layout: Layout, species: Species, spots: readonly Spot[]): Reading {
  const home = layout.homeOf(species);
  return readingOf(spots, ({ tile, measure }) => {
    if (species.uniform) return [[0, measure / home.measure]];
    const host = home.hostOf(tile);
    return [[home.entry(host), measure / layout.complex.measure(host)]];
  });
}

/** Sites where each species and its gradient have their names, unless `more` gives those another meaning. */
export function sitesAt(layout: Layout, spots: readonly Spot[], more: Partial<Sites> = {}): Sites {
  const { complex, problem } = layout;
  const unknown: [string, Unknown][] = [];
  const derived: Record<string, Expr> = { ...more.derived };
  for (const species of problem.model.species) {
    const { name } = species;
    unknown.push([name, unknownFrom(name, fieldReading(layout, species, spots))]);
    for (const axis of complex.axes) {
      const slope = gradientName(name, axis);
      if (species.uniform) derived[slope] = ZERO;
      else unknown.push([slope, unknownFrom(name, fieldReading(layout, species, spots, axis))]);
    }
  }
  const coordinates = complex.axes.map((axis): [string, Known] => [
    AXES[axis],
    knownOf(spots, ({ position }) => complex.coordinate(axis, position[axis])),
  ]);
  return {
    elements: spots.length,
    pointsPerElement: 1,
    known: {
      ...Object.fromEntries(coordinates),
      [MEASURE]: knownOf(spots, ({ measure }) => measure),
      ...more.known,
    },
    unknown: {
      ...Object.fromEntries(unknown.filter(([name]) => !Object.hasOwn(derived, name))),
      ...more.unknown,
    },
    derived,
  };
}

/** Groups items that have the same key, in order of appearance. */
export function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key)?.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}
