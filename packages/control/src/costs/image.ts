import type { CostFunctional } from "@morphogen/core";
import * as z from "zod";
import { patternKeys, patternOf, weightsOf } from "./pattern.js";

const options = z.strictObject({
  ...patternKeys,
  weight: z
    .union([z.string(), z.number()])
    .default(1)
    .describe("A factor on each square: a formula of x, y, z and data, the normalised picture"),
  integral: z
    .boolean()
    .default(false)
    .describe("Integrates the squares over the domain, in place of adding them"),
});

export const image: CostFunctional<z.output<typeof options>> = {
  name: "image",
  description: "The sum of squared differences between a picture and a field, point by point",
  options,
  targets: ({ observe, data, field, normalise }) =>
    normalise === "none" ? { [observe]: { file: data, ...(field !== undefined && { field }) } } : {},
  async create(context, own) {
    const pattern = await patternOf(context, own);
    const { data, places } = pattern;
    const factors = weightsOf(context, pattern, own.weight).map((weight, i) =>
      Math.sqrt(own.integral ? weight * places.measures[i] : weight),
    );
    const counted = [...factors.keys()].filter((i) => factors[i] > 0);
    return pattern.term((model) => counted.map((i) => factors[i] * (model[i] - data[i])));
  },
};
