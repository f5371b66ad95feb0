import { brief, InputError } from "@morphogen/core";
import type { Blocks } from "./blocks.js";
import type { ControlField } from "./control-field.js";
import type { ControlLaw } from "./controlled-system.js";
import { activeName } from "./models.js";
import type { TimeLevels } from "./time-levels.js";

/** A level with less of the largest weight in time than this is not seen by the integrator. */
const UNSEEN = 1e-12;

interface Member {
  readonly field: ControlField;
  /** Where the values of each level start in a point. Levels may share them. */
  readonly offsets: readonly number[];
}

function spanOf({ field, offsets }: Member): [from: number, to: number] {
  return [offsets[0], offsets[offsets.length - 1] + field.block.size];
}

/**
 * All controls at all times, as one array for the optimiser. A control is linear in time between the levels. A
 * first or last level that the integrator's rule leaves out repeats its neighbour, since nothing would decide it.
 */
export class ControlSpace {
  readonly weights: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The `initial` formulas, which may lie outside the bounds. */
  readonly guess: Float64Array;
  private readonly members: readonly Member[];

  /** @param durations The weight of each level in time. */
  constructor(
    fields: readonly ControlField[],
    private readonly levels: TimeLevels,
    durations: readonly number[],
  ) {
    const longest = durations.reduce((most, duration) => Math.max(most, duration));
    const seen = durations.flatMap((duration, level) => (duration > UNSEEN * longest ? [level] : []));
    let size = 0;
    this.members = fields.map((field) => {
      const [first, count] = [size, field.keys.constant ? 1 : seen.length];
      size += count * field.block.size;
      return {
        field,
        offsets: durations.map(
          (_, level) => first + field.block.size * Math.max(0, Math.min(count - 1, level - seen[0])),
        ),
      };
    });
    [this.weights, this.guess, this.lower, this.upper] = [0, 0, -Infinity, Infinity].map((value) =>
      new Float64Array(size).fill(value),
    );
    for (const member of this.members) this.describe(member, seen, durations);
  }

  /** Where each control starts and ends in a point. */
  spans(): [from: number, to: number][] {
    return this.members.map(spanOf);
  }

  lawOf(point: Float64Array): ControlLaw {
    return (t, whole) => {
      for (const { start, size, before, after, share } of this.around(t)) {
        if (share === 0 || before === after) whole.set(point.subarray(before, before + size), start);
        else
          for (let i = 0; i < size; i++)
            whole[start + i] = point[before + i] + share * (point[after + i] - point[before + i]);
      }
    };
  }

  /** The transpose of a law: adds a derivative by the controls at one time to that by the point. */
  spread(t: number, whole: Float64Array, derivative: Float64Array): void {
    for (const { start, size, before, after, share } of this.around(t)) {
      if (share < 1) for (let i = 0; i < size; i++) derivative[before + i] += (1 - share) * whole[start + i];
      if (share > 0) for (let i = 0; i < size; i++) derivative[after + i] += share * whole[start + i];
    }
  }

  /** For each unknown of the whole system, its place in a point at a level; -1 for the state. */
  placesAt(level: number, size: number): Int32Array {
    const places = new Int32Array(size).fill(-1);
    for (const {
      field: { block },
      offsets,
    } of this.members)
      for (let i = 0; i < block.size; i++) places[block.start + i] = offsets[level] + i;
    return places;
  }

  /** The controls at a time, and their active sets: -1 on `min`, 1 on `max`, and between those in passing. */
  blocksAt(point: Float64Array, t: number): Blocks {
    const { lower, upper } = this;
    const side = (at: number): number => Number(point[at] >= upper[at]) - Number(point[at] <= lower[at]);
    const entries = this.around(t).flatMap(({ size, before, after, share }, index) => {
      const { name } = this.members[index].field.block;
      const blend = (of: (at: number) => number): Float64Array =>
        new Float64Array(size).map((_, i) => of(before + i) + share * (of(after + i) - of(before + i)));
      return [[name, blend((at) => point[at])] as const, [activeName(name), blend(side)] as const];
    });
    return Object.fromEntries(entries);
  }

  /** For each control, the shares of its region and time in which it rests on each bound. */
  activeShares(point: Float64Array): Record<string, { min: number; max: number }> {
    const entries = this.members.map((member) => {
      const { block, confinement } = member.field;
      const [from, to] = spanOf(member);
      let [total, min, max] = [0, 0, 0];
      for (let i = from; i < to; i++) {
        if (confinement?.[(i - from) % block.size] === 0) continue;
        total += this.weights[i];
        if (point[i] <= this.lower[i]) min += this.weights[i];
        if (point[i] >= this.upper[i]) max += this.weights[i];
      }
      return [block.name, { min: min / total, max: max / total }] as const;
    });
    return Object.fromEntries(entries);
  }

  /** For each control: its block, and where the two levels around a time lie in a point. */
  private around(t: number): Record<"start" | "size" | "before" | "after" | "share", number>[] {
    const { step, share } = this.levels.locate(t);
    return this.members.map(({ field: { block }, offsets }) => ({
      start: block.start,
      size: block.size,
      before: offsets[step],
      after: offsets[step + 1] ?? offsets[step],
      share,
    }));
  }

  private describe({ field, offsets }: Member, seen: readonly number[], durations: readonly number[]): void {
    const { weights, lower, upper, guess } = this;
    const measures = field.weights();
    const samplers = [
      field.sampler("min", -Infinity),
      field.sampler("max", Infinity),
      field.sampler("initial", 0),
    ];
    for (const level of seen) {
      const t = this.levels.times[level];
      const [min, max, initial] = samplers.map((sample) => sample(t));
      for (let i = 0; i < measures.length; i++) {
        const at = offsets[level] + i;
        weights[at] += durations[level] * measures[i];
        if (field.confinement?.[i] === 0) {
          lower[at] = upper[at] = 0;
          continue;
        }
        guess[at] = initial[i];
        lower[at] = Math.max(lower[at], min[i]);
        upper[at] = Math.min(upper[at], max[i]);
        if (lower[at] <= upper[at]) continue;
        throw new InputError(
          `The bounds of ${field.block.name} cross${field.placeOf(i, t)}: min is ${brief(lower[at])} and max is ${brief(upper[at])}.`,
          {
            path: field.path,
          },
        );
      }
    }
  }
}
