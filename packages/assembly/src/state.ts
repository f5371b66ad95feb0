import type { Block } from "@morphogen/core";
import { namesIn } from "@morphogen/expr";
import { copy } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { Environment } from "./environment.js";
import { expand } from "./expand.js";
import type { BlockLayout, FixedEntries } from "./form.js";
import { SiteFormulas } from "./site-formulas.js";
import type { Store } from "./store.js";

export function countOf({ sites }: FixedEntries): number {
  return sites.elements * sites.pointsPerElement;
}

/** A block's unknowns, copied so that its fixed entries can follow them. */
class ExtendedBlock {
  readonly values: Vector;
  readonly timeDependent: boolean;
  private readonly parts: readonly { formulas: SiteFormulas; target: Vector }[];
  private filledFor = { revision: -1, time: NaN };

  constructor(
    private readonly environment: Environment,
    store: Store,
    private readonly block: Block,
    fixed: readonly FixedEntries[],
  ) {
    this.values = store.arena.vector(fixed.reduce((sum, entries) => sum + countOf(entries), block.size));
    const names = namesIn(...fixed.map(({ sites, formula }) => expand(sites, formula)));
    this.timeDependent = [...names].some((name) => environment.changesWithTime(name));
    let start = block.size;
    this.parts = fixed.map((entries) => {
      const target = this.values.part(start, countOf(entries));
      start += target.length;
      return { formulas: new SiteFormulas(environment, store, entries.sites, [entries.formula]), target };
    });
  }

  load(u: Vector): void {
    const { revision, time } = this.environment;
    copy(u.part(this.block.start, this.block.size), this.values);
    if (revision === this.filledFor.revision && (!this.timeDependent || time === this.filledFor.time)) return;
    for (const { formulas, target } of this.parts) formulas.sample(target.values);
    this.filledFor = { revision, time };
  }
}

/** Puts a time and a state where formulas can see them. */
class StateLoader {
  private readonly extended = new Map<string, ExtendedBlock>();

  constructor(
    private readonly environment: Environment,
    store: Store,
    layouts: readonly BlockLayout[],
  ) {
    for (const { name, fixed } of layouts) {
      if (fixed?.length)
        this.extended.set(name, new ExtendedBlock(environment, store, environment.block(name), fixed));
    }
  }

  /** Whether the fixed entries of a block change with time. */
  movesWithTime(block: string): boolean {
    return this.extended.get(block)?.timeDependent ?? false;
  }

  load(t: number, u: Vector): void {
    this.environment.time = t;
    for (const { name, start } of this.environment.blocks) {
      const extended = this.extended.get(name);
      extended?.load(u);
      this.environment.place(name, extended?.values.offset ?? u.offset + 8 * start);
    }
  }

  /** A copy of a block of `u`, which must be the state last loaded, followed by its fixed entries. */
  copyOf(name: string, u: Vector): Float64Array {
    const { start, size } = this.environment.block(name);
    return (this.extended.get(name)?.values ?? u.part(start, size)).values.slice();
  }
}

/** What the parts of one assembled system share. */
export interface Assembly {
  readonly environment: Environment;
  readonly store: Store;
  readonly state: StateLoader;
  readonly layouts: readonly BlockLayout[];
}

export function assemblyOf(
  environment: Environment,
  store: Store,
  layouts: readonly BlockLayout[],
): Assembly {
  return { environment, store, layouts, state: new StateLoader(environment, store, layouts) };
}
