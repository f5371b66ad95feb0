import type { Optimiser } from "@morphogen/core";
import * as z from "zod";
import { project, shifted } from "./box.js";

const options = z.strictObject({
  step: z.number().positive().default(1).describe("The first multiple of the gradient"),
  shrink: z.number().gt(1).default(2).describe("Divides the step while the cost does not fall"),
  growth: z.number().min(1).default(1.5).describe("Multiplies the step after each iteration"),
});

const coincide = (a: Float64Array, b: Float64Array): boolean => a.every((entry, i) => entry === b[i]);

/** The loop of Garvie, Maini and Trenchea (2010). It stagnates when its step no longer moves the point. */
export const variableStep: Optimiser<z.output<typeof options>> = {
  name: "variable-step",
  description: "Steps against the gradient, longer after each success and shorter after each failure",
  options,
  async *descend(objective, start, { step: first, shrink, growth }) {
    let [current, step, refused] = [start, first, start.point];
    for (;;) {
      const point = project(objective, shifted(current.point, -step, current.gradient));
      if (coincide(point, current.point)) return;
      // Long steps all end in the same corner of the box.
      const trial = coincide(point, refused) ? undefined : await objective.evaluate(point, current.cost);
      if (trial && trial.cost < current.cost) {
        step *= growth;
        yield (current = trial);
      } else [step, refused] = [step / shrink, point];
    }
  },
};
