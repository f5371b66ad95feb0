import type { System } from "@morphogen/core";
import { between, blocksOf, type Blocks } from "./blocks.js";
import { measuresOf } from "./control-field.js";
import type { ControlledSystem } from "./controlled-system.js";
import { adjointName, type Roles } from "./models.js";
import type { Tally } from "./tally.js";
import type { TimeLevels } from "./time-levels.js";

/** What is known of a solution beside its controls. */
export interface Solution {
  /** The adjoints at a time. */
  adjointsAt(t: number): Blocks;
  /** Of a steady problem. In time, the state is run again. */
  readonly state?: Blocks;
}

/** A steady or a transient problem, solved forwards and then backwards under the present controls. */
export interface Sweeps {
  /** The weight of each time level in the inner product of the controls. */
  readonly durations: readonly number[];
  /** Fills the tally. The solution holds the adjoints at the `wanted` times, and is good until the next call. */
  differentiate(tally: Tally, wanted: readonly number[]): Promise<Solution>;
}

/** The multipliers of the steps, seen as adjoint fields that are linear in time between them. */
export class Multipliers {
  private readonly kept = new Map<number, Float64Array | undefined>();

  /** @param share How far through its step each multiplier lies. */
  constructor(
    private readonly controlled: ControlledSystem,
    private readonly roles: Roles,
    private readonly levels: TimeLevels,
    private readonly share: number,
  ) {}

  want(times: readonly number[]): this {
    for (const t of times) for (const step of this.around(t).steps) this.kept.set(step, undefined);
    return this;
  }

  offer(step: number, multiplier: Float64Array): void {
    if (this.kept.has(step)) this.kept.set(step, multiplier.slice());
  }

  readonly adjointsAt = (t: number): Blocks => {
    const { whole, system } = this.controlled;
    const { steps, share } = this.around(t);
    const [before, after] = steps.map((step) => this.kept.get(step));
    if (!before || !after) return {};
    const blocks = blocksOf(system, between(before, after, share));
    return Object.fromEntries(
      Object.entries(blocks).map(([name, values]) => this.asField(whole, name, values)),
    );
  };

  private asField(whole: System, block: string, values: Float64Array): [string, Float64Array] {
    const { states } = this.roles;
    const own = states.find(({ name }) => name === block);
    // Equations that are divided by the measure of their cell have multipliers that are multiplied by it.
    const measures = own && whole.storage.identity ? measuresOf(whole, own) : undefined;
    const words = block
      .split(" ")
      .map((word) => (states.some(({ name }) => name === word) ? adjointName(word) : word));
    return [words.join(" "), measures ? values.map((value, i) => value / measures[i]) : values];
  }

  private around(t: number): { steps: number[]; share: number } {
    const { times, lengths } = this.levels;
    if (lengths.length < 2) return { steps: [0, 0], share: 0 };
    const timeOf = (step: number): number => times[step] + this.share * lengths[step];
    const { step } = this.levels.locate(t);
    const first = Math.max(0, Math.min(lengths.length - 2, t < timeOf(step) ? step - 1 : step));
    return { steps: [first, first + 1], share: (t - timeOf(first)) / (timeOf(first + 1) - timeOf(first)) };
  }
}
