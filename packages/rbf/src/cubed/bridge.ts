import type { Species, System } from "@morphogen/core";
import { copy } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import type { Calculus } from "./calculus.js";
import { gradientNames } from "./pointwise.js";

/** Passes between a state, which is one windowed field for each species, and the system of its formulas. */
export class Bridge {
  /** A state and a result of the pointwise system. */
  readonly input: Vector;
  readonly output: Vector;
  /** Work space: twice three fields, and one. */
  readonly components: readonly Vector[];
  readonly fluxes: readonly Vector[];
  readonly scratch: Vector;

  constructor(
    readonly species: readonly Species[],
    readonly calculus: Calculus,
    readonly pointwise: System,
    /** The uniform species. Each is stored as a constant field. */
    private readonly pools: readonly string[],
  ) {
    [this.input, this.output] = [0, 1].map(() => pointwise.arena.vector(pointwise.size));
    [this.components, this.fluxes] = [0, 1].map(() => [0, 1, 2].map(() => calculus.field()));
    this.scratch = calculus.field();
  }

  /** The field of one species in a state. */
  fieldOf(state: Vector, species: Species): Vector {
    return state.part(this.species.indexOf(species) * this.calculus.length, this.calculus.length);
  }

  /** A named block of `input` or `output`. */
  blockOf(vector: Vector, name: string): Vector {
    const { length } = this.calculus;
    return vector.part(this.pointwise.blocks.findIndex((block) => block.name === name) * length, length);
  }

  /** Fills `input` with the values of those species and gradients that are among `names`. */
  load(state: Vector, names: ReadonlySet<string>): Vector {
    const { calculus, components, input } = this;
    for (const species of this.species) {
      const [field, gradient] = [this.fieldOf(state, species), gradientNames(species.name)];
      if (names.has(species.name)) calculus.values(field, this.blockOf(input, species.name));
      if (!gradient.some((name) => names.has(name))) continue;
      calculus.gradient(field, components);
      gradient.forEach((name, axis) => calculus.values(components[axis], this.blockOf(input, name)));
    }
    return input;
  }

  /** A species' windowed block of `output`, which is averaged over the sphere if the species is uniform. */
  resultOf({ name }: Species): Vector {
    const result = this.blockOf(this.output, name);
    if (this.pools.includes(name)) this.calculus.average(result);
    return result;
  }

  /** Copies the species' blocks of `output` to a state. */
  unload(state: Vector): void {
    for (const species of this.species) copy(this.resultOf(species), this.fieldOf(state, species));
  }
}
