import type { Iterate, Optimiser } from "@morphogen/core";
import * as z from "zod";
import { scaled } from "./box.js";
import { searchLine } from "./line-search.js";

/** The first trial is often far too long, and a deep cut after it would make every iteration short. */
const DEEPEST_CUT = 0.25;

const options = z.strictObject({
  step: z.number().positive().default(1).describe("Where the backtracking starts in every iteration"),
});

export const steepestDescent: Optimiser<z.output<typeof options>> = {
  name: "steepest-descent",
  description: "Steps against the gradient, with Armijo's backtracking from a fixed length",
  options,
  async *descend(objective, start, { step }) {
    for (let current: Iterate | undefined = start; ; yield current) {
      current = await searchLine(
        objective,
        current,
        scaled(-1, current.gradient),
        step,
        current.cost,
        DEEPEST_CUT,
      );
      if (!current) return;
    }
  },
};
