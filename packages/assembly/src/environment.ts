import { InputError, type Block, type DiscretisationContext, type ModelBindings } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import type { BlockLayout } from "./form.js";

type Shared = Pick<Environment, "bindings" | "spaceDimension" | "scalarNames" | "scalars"> & {
  revision: number;
};

/** What formulas see besides their sites: the time, the parameters, the inputs and where each block lies. */
export class Environment {
  readonly blocks: readonly Block[];
  readonly size: number;
  readonly bindings: ModelBindings;
  readonly spaceDimension: number;
  /** `t`, then the parameters. */
  readonly scalarNames: readonly string[];
  readonly scalars: Vector;
  private readonly offsets = new Map<string, number>();

  private constructor(
    private readonly shared: Shared,
    layouts: readonly BlockLayout[],
  ) {
    let start = 0;
    this.blocks = layouts.map(({ name, size, algebraic = false }) => {
      start += size;
      return { name, start: start - size, size, algebraic };
    });
    this.size = start;
    ({
      bindings: this.bindings,
      spaceDimension: this.spaceDimension,
      scalarNames: this.scalarNames,
      scalars: this.scalars,
    } = shared);
  }

  static of(
    { arena, bindings, domain, model }: DiscretisationContext,
    layouts: readonly BlockLayout[],
  ): Environment {
    const scalarNames = ["t", ...Object.keys(model.parameters)];
    const scalars = arena.vectorOf([0, ...Object.values(model.parameters)]);
    return new Environment(
      { bindings, spaceDimension: domain.spaceDimension, scalarNames, scalars, revision: 0 },
      layouts,
    );
  }

  /** Other blocks, with this same time and these same parameters. */
  withBlocks(layouts: readonly BlockLayout[]): Environment {
    return new Environment(this.shared, layouts);
  }

  /** Counts changes of the parameters, so that whatever is kept can tell that it is stale. */
  get revision(): number {
    return this.shared.revision;
  }

  get time(): number {
    return this.scalars.values[0];
  }

  set time(t: number) {
    this.scalars.values[0] = t;
  }

  setParameters(values: Readonly<Record<string, number>>): void {
    for (const [name, value] of Object.entries(values)) {
      const index = this.scalarNames.indexOf(name);
      if (index < 1) {
        throw new InputError(
          `"${name}" is not a free parameter; those are: ${this.scalarNames.slice(1).join(", ")}.`,
        );
      }
      this.scalars.values[index] = value;
    }
    this.shared.revision++;
  }

  block(name: string): Block {
    const block = this.blocks.find((other) => other.name === name);
    if (!block) throw new Error(`The scheme has no block called "${name}"`);
    return block;
  }

  /** Where the current values of a block lie, followed by its fixed entries. */
  offsetOf(block: string): number {
    const offset = this.offsets.get(block);
    if (offset === undefined) throw new Error(`The block "${block}" has no values at this stage`);
    return offset;
  }

  place(block: string, offset: number): void {
    this.offsets.set(block, offset);
  }

  isInput(name: string): boolean {
    return Object.hasOwn(this.bindings.inputs, name);
  }

  changesWithTime(name: string): boolean {
    return name === "t" || (this.isInput(name) && this.bindings.inputs[name].timeDependent);
  }
}
