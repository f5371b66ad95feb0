import type { Optimiser } from "@morphogen/core";
import * as z from "zod";
import { freeWeights, inner, shifted } from "./box.js";
import { firstStep, searchLine } from "./line-search.js";

/** The least cosine between a step and its change of gradient at which they say anything of the curvature. */
const LEAST_COSINE = 1e-8;
/** Of the step, where the cost curves downwards. */
const GROWTH = 4;

/** A step, and the change of the gradient over it. */
interface Pair {
  readonly s: Float64Array;
  readonly y: Float64Array;
}

/** Nocedal's (1980) two loops, on the unknowns that have a weight. It gives nothing if no pair curves upwards there. */
function newtonDirection(
  weights: Float64Array,
  gradient: Float64Array,
  pairs: readonly Pair[],
): Float64Array | undefined {
  const usable = pairs
    .map(({ s, y }) => ({ s, y, sy: inner(weights, s, y), yy: inner(weights, y, y), share: 0 }))
    .filter(({ s, sy, yy }) => sy > LEAST_COSINE * Math.sqrt(yy * inner(weights, s, s)));
  const newest = usable.at(-1);
  if (!newest) return undefined;
  let direction: Float64Array = gradient;
  for (const pair of usable.toReversed()) {
    pair.share = inner(weights, pair.s, direction) / pair.sy;
    direction = shifted(direction, -pair.share, pair.y);
  }
  direction = direction.map((entry) => (entry * newest.sy) / newest.yy);
  for (const { s, y, sy, share } of usable)
    direction = shifted(direction, share - inner(weights, y, direction) / sy, s);
  return direction.map((entry, i) => (weights[i] === 0 ? 0 : -entry));
}

const options = z.strictObject({
  memory: z
    .number()
    .int()
    .positive()
    .default(20)
    .describe("How many past steps it learns the curvature from"),
});

/** Quasi-Newton steps in the free unknowns, projected on the bounds (Bertsekas, 1982). */
export const lbfgs: Optimiser<z.output<typeof options>> = {
  name: "lbfgs",
  description: "Limited-memory BFGS with bounds; the default",
  options,
  async *descend(objective, start, { memory }) {
    let [current, step] = [start, firstStep(objective, start)];
    let pairs: Pair[] = [];
    for (;;) {
      const downhill = current.gradient.map((slope) => -slope);
      const direction = newtonDirection(freeWeights(objective, current), current.gradient, pairs);
      let next = direction && (await searchLine(objective, current, direction, 1));
      if (!next) [next, pairs] = [await searchLine(objective, current, downhill, step), []];
      if (!next) return;
      const pair = {
        s: shifted(next.point, -1, current.point),
        y: shifted(next.gradient, -1, current.gradient),
      };
      const alongStep = (other: Float64Array): number => inner(objective.weights, pair.s, other);
      step = (GROWTH * alongStep(pair.s)) / Math.abs(alongStep(downhill));
      // Old pairs would repeat a short step for ever on a stretch that curves downwards.
      pairs = alongStep(pair.y) > 0 ? [...pairs, pair].slice(-memory) : [];
      yield (current = next);
    }
  },
};
