import type { Optimiser } from "@morphogen/core";
import * as z from "zod";
import { addTo, freeWeights, inner, restricted, scaled, shifted } from "./box.js";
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

/** A pair with its inner products, in one pass. */
function measured(
  weights: Float64Array,
  { s, y }: Pair,
): Pair & Record<"ss" | "sy" | "yy" | "share", number> {
  let [ss, sy, yy] = [0, 0, 0];
  for (let i = 0; i < weights.length; i++) {
    ss += weights[i] * s[i] * s[i];
    sy += weights[i] * s[i] * y[i];
    yy += weights[i] * y[i] * y[i];
  }
  return { s, y, ss, sy, yy, share: 0 };
}

/** Nocedal's (1980) two loops, on the unknowns that have a weight. It gives nothing if no pair curves upwards there. */
function newtonDirection(
  weights: Float64Array,
  gradient: Float64Array,
  pairs: readonly Pair[],
): Float64Array | undefined {
  const usable = pairs
    .map((pair) => measured(weights, pair))
    .filter(({ ss, sy, yy }) => sy > LEAST_COSINE * Math.sqrt(ss * yy));
  const newest = usable.at(-1);
  if (!newest) return undefined;
  const direction = scaled(-1, gradient);
  for (const pair of usable.toReversed()) {
    pair.share = inner(weights, pair.s, direction) / pair.sy;
    addTo(direction, -pair.share, pair.y);
  }
  for (let i = 0; i < direction.length; i++) direction[i] *= newest.sy / newest.yy;
  for (const { s, y, sy, share } of usable) addTo(direction, share - inner(weights, y, direction) / sy, s);
  return restricted(weights, direction);
}

export const USUAL_MEMORY = 20;

const options = z.strictObject({
  memory: z
    .number()
    .int()
    .positive()
    .default(USUAL_MEMORY)
    .describe("How many past steps it learns the curvature from"),
});

/** Quasi-Newton steps in the free unknowns, projected on the bounds (Bertsekas, 1982). */
export const lbfgs: Optimiser<z.output<typeof options>> = {
  name: "lbfgs",
  description: "Limited-memory BFGS with bounds",
  options,
  async *descend(objective, start, { memory }) {
    let [current, step] = [start, firstStep(objective, start)];
    let pairs: Pair[] = [];
    for (;;) {
      const { gradient } = current;
      const direction = newtonDirection(freeWeights(objective, current), gradient, pairs);
      let next = direction && (await searchLine(objective, current, direction, 1));
      if (!next) [next, pairs] = [await searchLine(objective, current, scaled(-1, gradient), step), []];
      if (!next) return;
      const pair = {
        s: shifted(next.point, -1, current.point),
        y: shifted(next.gradient, -1, current.gradient),
      };
      const alongStep = (other: Float64Array): number => inner(objective.weights, pair.s, other);
      step = (GROWTH * alongStep(pair.s)) / Math.abs(alongStep(gradient));
      // Old pairs would repeat a short step for ever on a stretch that curves downwards.
      pairs = alongStep(pair.y) > 0 ? [...pairs, pair].slice(-memory) : [];
      yield (current = next);
    }
  },
};
