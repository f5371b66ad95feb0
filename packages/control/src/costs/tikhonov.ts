import { didYouMean, InputError, type CostFunctional } from "@morphogen/core";
import * as z from "zod";

const options = z.strictObject({
  weight: z
    .union([z.number().positive(), z.record(z.string(), z.number().min(0))])
    .describe("α in Σ α·(p − p₀)², for all unknowns or for each by name"),
  towards: z
    .union([z.literal("start"), z.record(z.string(), z.number())])
    .optional()
    .describe("Unknown → p₀, or start for where the search sets out after any scan. By default p₀ is 0"),
});

export const tikhonov: CostFunctional<z.output<typeof options>> = {
  name: "tikhonov",
  description: "A penalty on the distance of the unknowns from given values",
  options,
  create({ unknowns, problem, path }, { weight, towards }) {
    const [weights, centres] = [weight, towards].map((given) =>
      typeof given === "object" ? given : undefined,
    );
    for (const [key, given] of Object.entries({ weight: weights, towards: centres })) {
      const stray = Object.keys(given ?? {}).find((name) => !unknowns.includes(name));
      if (stray)
        throw new InputError(`"${stray}" is not an unknown.${didYouMean(stray, unknowns)}`, {
          path: [...path, key, stray],
        });
    }
    const names = (weights ?? centres) ? Object.keys({ ...centres, ...weights }) : unknowns;
    const factors = names.map((name) =>
      Math.sqrt(typeof weight === "number" ? weight : (weight[name] ?? NaN)),
    );
    const centreOf = new Map(Object.entries(centres ?? {}));
    const unweighted = names.find((_, index) => Number.isNaN(factors[index]));
    if (unweighted) throw new InputError(`Give "${unweighted}" a weight too.`, { path: [...path, "weight"] });
    return {
      times: [problem.time?.start ?? 0],
      penalty: true,
      observesOnly: true,
      residuals: ({ parameters, origin }) =>
        names.map(
          (name, index) =>
            factors[index] *
            (parameters[name] - (towards === "start" ? origin[name] : (centreOf.get(name) ?? 0))),
        ),
    };
  },
};
