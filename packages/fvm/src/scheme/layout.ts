import type { BlockLayout, FixedEntries, Known, Sampling, Sites, Test, Unknown } from "@morphogen/assembly";
import { AXES, gradientName, type Species } from "@morphogen/core";
import { add, mul, num, sym, type Expr } from "@morphogen/expr";
import { counting } from "@morphogen/mesh";
import { listing, pick, remembered, weighing } from "../volumes/samplings.js";
import type { Column, Spots, Volumes } from "../volumes/volumes.js";
import { patchesOf, type Patch } from "./patches.js";

/** The quadrature weight, in the formulas of any sites here. */
export const MEASURE = "#measure";

/** Sites whose names are given one by one. */
export class SiteNames implements Sites {
  readonly pointsPerElement = 1;
  readonly known: Record<string, Known> = {};
  readonly unknown: Record<string, Unknown> = {};
  readonly derived: Record<string, Expr> = {};

  constructor(readonly elements: number) {}

  /** A constant stays a number, so that formulas simplify. */
  column(name: string, values: Column): Expr {
    if (typeof values === "number") return (this.derived[name] = num(values));
    this.known[name] = listing(values);
    return sym(name);
  }

  /** From here on the name stands for a formula, which may use what it meant before. */
  redefine(name: string, formula: (before: Expr) => Expr): void {
    const hidden = `#plain ${name}`;
    for (const names of [this.known, this.unknown, this.derived] as Record<string, unknown>[]) {
      if (!Object.hasOwn(names, name)) continue;
      names[hidden] = names[name];
      Reflect.deleteProperty(names, name);
    }
    this.derived[name] = formula(sym(hidden));
  }
}

/** Prescribed values at some points. */
export function fixedAt(position: readonly Float64Array[], formula: Expr): FixedEntries {
  const sites = new SiteNames(position[0].length);
  position.forEach((values, axis) => sites.column(AXES[axis], values));
  return { sites, formula };
}

/** The unknowns of one species. A cell whose point lies on a wall with a prescribed value has none. */
interface Numbering {
  readonly block: BlockLayout;
  /** The entry of each cell, unless that is the cell's own number. */
  readonly entry?: Int32Array;
}

function numberCells(name: string, index: number, count: number, patches: readonly Patch[]): Numbering {
  const isFixed = new Uint8Array(count);
  // Where two conditions meet, the later one holds.
  const claims = patches
    .filter(({ gap, conditions }) => gap === 0 && conditions[index].kind === "value")
    .sort((a, b) => b.ranks[index] - a.ranks[index])
    .map((patch) => {
      const pieces = counting(patch.cell.length).filter((piece) => isFixed[patch.cell[piece]]++ === 0);
      return { patch, pieces };
    })
    .filter(({ pieces }) => pieces.length > 0);
  if (claims.length === 0) return { block: { name, size: count } };

  const entry = new Int32Array(count);
  let next = 0;
  for (let cell = 0; cell < count; cell++) if (!isFixed[cell]) entry[cell] = next++;
  const size = next;
  const fixed = claims.map(({ patch, pieces }) => {
    for (const piece of pieces) entry[patch.cell[piece]] = next++;
    return fixedAt(
      patch.position.map((values) => pick(values, pieces)),
      patch.conditions[index].formula,
    );
  });
  return { block: { name, size, fixed }, entry };
}

/** Places the species on the cells, and names them at any points. */
export class Layout {
  readonly patches: readonly Patch[];
  private readonly numberings: ReadonlyMap<string, Numbering>;
  private readonly renumbered = remembered((name: string) =>
    remembered((cells: Int32Array | undefined) => {
      const entry = this.numbering(name).entry ?? counting(this.volumes.cells.count);
      return cells?.map((cell) => entry[cell]) ?? entry;
    }),
  );

  constructor(
    readonly volumes: Volumes,
    readonly species: readonly Species[],
  ) {
    this.patches = patchesOf(volumes.walls, species);
    this.numberings = new Map(
      species.map(({ name }, index) => [name, numberCells(name, index, volumes.cells.count, this.patches)]),
    );
  }

  numbering(name: string): Numbering {
    const found = this.numberings.get(name);
    if (!found) throw new Error(`There is no species "${name}"`);
    return found;
  }

  /** The entries of a species' block for some cells, or for all. */
  entries(name: string, cells?: Int32Array): Int32Array {
    return this.renumbered(name)(cells);
  }

  /** The sampling is made on first use. */
  reading(name: string, ofCells: () => Sampling): Unknown {
    const renumber = (sampling: Sampling): Sampling => {
      if (!this.numbering(name).entry) return sampling;
      if (sampling.kind === "identity") return weighing(this.entries(name), [1]);
      return { ...sampling, indices: this.entries(name, sampling.indices) };
    };
    let made: Sampling | undefined;
    return {
      block: name,
      get sampling() {
        return (made ??= renumber(ofCells()));
      },
    };
  }

  test(name: string, ofCells: Sampling, integrand: Expr): Test {
    return { block: name, sampling: this.reading(name, () => ofCells).sampling, integrand };
  }

  sites(spots: Spots): SiteNames {
    const sites = new SiteNames(spots.count);
    const { offset, position, share = 1 } = spots;
    sites.derived[MEASURE] = mul(share, sites.column("#size", spots.measure));
    position.forEach((known, axis) => (sites.known[AXES[axis]] = known));
    offset?.forEach((shift, axis) => sites.redefine(AXES[axis], (centre) => add(centre, shift)));
    for (const { name } of this.species) {
      sites.unknown[name] = this.reading(name, () => spots.value);
      position.forEach((_, axis) => {
        sites.unknown[gradientName(name, axis)] = this.reading(name, () => spots.gradient(axis));
      });
      const rises = offset?.map((shift, axis) => mul(shift, sym(gradientName(name, axis))));
      if (rises) sites.redefine(name, (centre) => add(centre, ...rises));
    }
    return sites;
  }
}
