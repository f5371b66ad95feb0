// What keeps the fractions of a mixture on the simplex while they are stepped.
import { blockOf, brief, SolveError, type Block, type NewtonGuide, type StepHooks } from "@morphogen/core";
import { maxNorm } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";

/** The log mean has no derivative at zero, so cells with less than this share of a species' peak start further in. */
const NEAR_ZERO = 1e-3;
const PULL = 0.1;
/** The least share of a fraction that one iteration leaves, unless it is below `DEEP`. */
export const LEAST_KEPT = 0.1;
const DEEP = 1e-12;
const LEAST_FRACTION = 1e-290;
const NEGATIVE = -1e-12;
const DRIFT = 1e-6;

/** The largest distance of the sum from `total`. */
export function largestExcess(blocks: readonly Block[], { values }: Vector, total: number): number {
  let largest = 0;
  for (let cell = 0; cell < blocks[0].size; cell++) {
    let sum = -total;
    for (const { start } of blocks) sum += values[start + cell];
    if (Math.abs(sum) > Math.abs(largest)) largest = sum;
  }
  return largest;
}

function lowestOf(block: Block, u: Vector): number {
  return blockOf(u, block).values.reduce((lowest, value) => Math.min(lowest, value), Infinity);
}

function limited(previous: number, next: number): number {
  if (next >= LEAST_KEPT * previous) return Math.min(next, 1 + 2 * DRIFT);
  if (!(previous > 0 && previous < DEEP)) return LEAST_KEPT * previous;
  // A log mean can drain a fraction to 1e-100, which only Newton's step in ln u reaches in time.
  const logarithmic = previous * Math.min(LEAST_KEPT, Math.exp((next - previous) / previous));
  return Math.max(logarithmic, previous ** 1.5, LEAST_FRACTION);
}

function mixtureGuide(blocks: readonly Block[]): NewtonGuide {
  return {
    start(guess) {
      // A trace stays a trace, and an absent species stays absent.
      const peaks = blocks.map((block) => maxNorm(blockOf(guess, block)));
      const { values } = guess;
      for (let cell = 0; cell < blocks[0].size; cell++) {
        let isNearZero = false;
        for (let i = 0; i < blocks.length; i++)
          isNearZero ||= values[blocks[i].start + cell] < NEAR_ZERO * peaks[i];
        for (let i = 0; isNearZero && i < blocks.length; i++) {
          const at = blocks[i].start + cell;
          values[at] = (1 - PULL) * Math.max(values[at], 0) + PULL * Math.min(peaks[i], 1 / blocks.length);
        }
      }
    },
    limit({ values: previous }, { values: next }) {
      let largestLift = 0;
      for (const { start, size } of blocks) {
        for (let at = start; at < start + size; at++) {
          const allowed = limited(previous[at], next[at]);
          largestLift = Math.max(largestLift, Math.abs(allowed - next[at]));
          next[at] = allowed;
        }
      }
      return largestLift;
    },
    // Near zero a log mean can draw in more of a species the more there is, which sends Newton the wrong way.
    // From above it converges, so a fraction that falls short by far more than it holds is put there.
    free({ values }, { values: residual }) {
      for (const { start, size } of blocks) {
        for (let at = start; at < start + size; at++) {
          if (values[at] < -NEAR_ZERO * residual[at]) values[at] = Math.min(Math.sqrt(-residual[at]), PULL);
        }
      }
    },
  };
}

export function mixtureHooks(
  blocks: readonly Block[],
): Required<Pick<StepHooks, "guarantees" | "newton" | "reject" | "settle">> {
  return {
    guarantees: "positivity and entropy decay",
    newton: mixtureGuide(blocks),
    reject(_, next) {
      const negative = blocks.find((block) => lowestOf(block, next) < NEGATIVE);
      return negative && `the fraction ${negative.name} turns negative`;
    },
    settle(t, u) {
      const excess = largestExcess(blocks, u, 1);
      if (Math.abs(excess) <= DRIFT) return undefined;
      throw new SolveError(
        `At t = ${brief(t)} the fractions add up to 1 ${excess > 0 ? "+" : "−"} ${brief(Math.abs(excess))}. Reactions and influxes must add up to 0, and boundary values to 1.`,
      );
    },
  };
}
