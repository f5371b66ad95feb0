import { didYouMean, InputError, type CostFunctional } from "@morphogen/core";
import * as z from "zod";

const options = z.strictObject({
  weight: z.number().positive().describe("α in α·Σ(p − p₀)²"),
  towards: z
    .record(z.string(), z.number())
    .optional()
    .describe("Unknown → p₀. By default every unknown is drawn towards 0"),
});

export const tikhonov: CostFunctional<z.output<typeof options>> = {
  name: "tikhonov",
  description: "A penalty on the distance of the unknowns from given values",
  options,
  create(
    { unknowns, problem, path },
    { weight, towards = Object.fromEntries(unknowns.map((name) => [name, 0])) },
  ) {
    const stray = Object.keys(towards).find((name) => !unknowns.includes(name));
    if (stray)
      throw new InputError(`"${stray}" is not an unknown.${didYouMean(stray, unknowns)}`, {
        path: [...path, "towards", stray],
      });
    return {
      times: [problem.time?.start ?? 0],
      penalty: true,
      residuals: ({ parameters }) =>
        Object.entries(towards).map(([name, value]) => Math.sqrt(weight) * (parameters[name] - value)),
    };
  },
};
