import {
  IDENTITY,
  once,
  type Known,
  type Sampling,
  type Sites,
  type Test,
  type Unknown,
} from "@morphogen/assembly";
import { AXES, gradientName, type Species } from "@morphogen/core";
import type { Expr } from "@morphogen/expr";
import { shapeOf, type Lattice } from "./line.js";
import type { Selection } from "./regions.js";
import { atNodes, type Stations } from "./stations.js";
import { OWN, type Comb } from "./taps.js";
import { countOf, productOverAxes, tensorSampling, type PointGrid } from "./tensor-product.js";

/** The length, area or volume that a point stands for. */
export const MEASURE = "#measure";
/** The part of that which lies in the region, from 0 to 1. */
export const SHARE = "#share";

/** A lazy sampling. Index arrays are built only if a formula is evaluated with them. */
export type Reading = () => Sampling;

export function unknownFrom(block: string, reading: Reading): Unknown {
  return {
    block,
    get sampling() {
      return reading();
    },
  };
}

export function testFrom(block: string, reading: Reading, integrand: Expr): Test {
  return Object.assign(unknownFrom(block, reading), { integrand });
}

export function knownFrom(make: () => Float64Array): Known {
  const values = once(make);
  return {
    sampling: IDENTITY,
    get values() {
      return values();
    },
  };
}

/** A tensor grid of points at which formulas are evaluated: the nodes, but for the axes given other stations. */
export class Points {
  readonly value: Reading;
  /** Along each axis. */
  readonly slopes: readonly Reading[];
  private readonly stations: readonly Stations[];
  private readonly grid: PointGrid;
  /** Index arrays so far. Samplings that share one share their gather and their matrix pattern. */
  private readonly footprints: Int32Array[] = [];

  constructor(
    readonly lattice: Lattice,
    stations: Readonly<Record<number, Stations>> = {},
    private readonly selection?: Selection,
  ) {
    this.stations = lattice.map((line, axis) => stations[axis] ?? atNodes(line));
    this.grid = { counts: this.stations.map(({ count }) => count), chosen: selection?.points };
    this.value = this.reading(0, this.stations[0].value);
    this.slopes = this.stations.map(({ slope }, axis) => this.reading(axis, slope));
  }

  /** Reads with `comb` along one axis, and takes the value along the others. */
  reading(axis: number, comb: Comb): Reading {
    const combs = this.stations.map(({ value }) => value).with(axis, comb);
    return once(() => {
      if (!this.selection && combs.every((each) => each === OWN)) return IDENTITY;
      const sampling = tensorSampling(this.grid, shapeOf(this.lattice), combs);
      return { ...sampling, indices: this.shared(sampling.indices) };
    });
  }

  /** Sites where each species and its gradient have their names, besides `more`, unless `derived` gives them. */
  sites(
    species: readonly Species[],
    more: Readonly<Record<string, Unknown>> = {},
    derived: Readonly<Record<string, Expr>> = {},
  ): Sites {
    const fields = species.flatMap(({ name }): [string, Unknown][] => [
      [name, unknownFrom(name, this.value)],
      ...this.slopes.map((slope, axis): [string, Unknown] => [
        gradientName(name, axis),
        unknownFrom(name, slope),
      ]),
    ]);
    const unknown = {
      ...Object.fromEntries(fields.filter(([name]) => !Object.hasOwn(derived, name))),
      ...more,
    };
    return { elements: countOf(this.grid), pointsPerElement: 1, known: this.known(), unknown, derived };
  }

  private known(): Record<string, Known> {
    const { grid, stations, selection } = this;
    const coordinates = stations.map((own, axis): [string, Known] => [
      AXES[axis],
      knownFrom(() => productOverAxes(grid, (other, place) => (other === axis ? own.coordinate(place) : 1))),
    ]);
    const measures = (): Float64Array =>
      productOverAxes(grid, (axis, place) => stations[axis].measure(place));
    return {
      ...Object.fromEntries(coordinates),
      [MEASURE]: knownFrom(() =>
        selection ? measures().map((value, at) => value * selection.shares[at]) : measures(),
      ),
      [SHARE]: knownFrom(() => selection?.shares ?? new Float64Array(countOf(grid)).fill(1)),
    };
  }

  private shared(indices: Int32Array): Int32Array {
    const twin = this.footprints.find(
      (other) => other.length === indices.length && other.every((index, at) => index === indices[at]),
    );
    if (!twin) this.footprints.push(indices);
    return twin ?? indices;
  }
}
