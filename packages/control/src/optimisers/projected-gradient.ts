import type { Optimiser } from "@morphogen/core";
import * as z from "zod";
import { inner, scaled, shifted } from "./box.js";
import { firstStep, searchLine } from "./line-search.js";

/** Barzilai–Borwein steps need the cost to be free to rise above all but the highest of its last values. */
const REMEMBERED_COSTS = 10;
const GROWTH = 2;

const options = z.strictObject({
  step: z
    .enum(["barzilai-borwein", "armijo"])
    .default("barzilai-borwein")
    .describe("armijo lowers the cost at every iteration"),
});

/** With Barzilai–Borwein steps this is the spectral method of Birgin, Martínez and Raydan (2000). */
export const projectedGradient: Optimiser<z.output<typeof options>> = {
  name: "projected-gradient",
  description: "Steps against the gradient, cut off at the bounds; needs the least memory",
  options,
  async *descend(objective, start, { step: rule }) {
    const { weights } = objective;
    let [current, step, costs] = [start, firstStep(objective, start), [start.cost]];
    for (;;) {
      const downhill = scaled(-1, current.gradient);
      const next = await searchLine(objective, current, downhill, step, Math.max(...costs));
      if (!next) return;
      const change = shifted(next.point, -1, current.point);
      const [squared, descent] = [inner(weights, change, change), inner(weights, change, downhill)];
      const curvature = descent + inner(weights, change, next.gradient);
      step =
        rule === "barzilai-borwein" && curvature > 0 ? squared / curvature : (GROWTH * squared) / descent;
      costs = [...costs, next.cost].slice(rule === "armijo" ? -1 : -REMEMBERED_COSTS);
      yield (current = next);
    }
  },
};
