import type { Optimiser } from "@morphogen/core";
import { lbfgs, USUAL_MEMORY } from "./lbfgs.js";
import { semismoothNewton } from "./semismooth-newton.js";

/** A search that is still going by now has a small weight on its controls, which suits Newton's method better. */
const QUASI_NEWTON_ITERATIONS = 50;

export const automatic: Optimiser = {
  name: "auto",
  description: "lbfgs, and then semismooth-newton if that is slow or stuck; the default for controls",
  async *descend(objective, start) {
    let [current, count] = [start, 0];
    for await (current of lbfgs.descend(objective, start, { memory: USUAL_MEMORY })) {
      yield current;
      if (++count === QUASI_NEWTON_ITERATIONS) break;
    }
    yield* semismoothNewton.descend(objective, current, {});
  },
};
