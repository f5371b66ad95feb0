import { SolveError, type Study } from "@morphogen/core";
import * as z from "zod";
import { warnOfUnusedDiffusion } from "../well-mixed-note.js";
import { solveSteady } from "./solve.js";

const options = z.strictObject({
  method: z
    .enum(["auto", "newton", "pseudo-time"])
    .default("auto")
    .describe("auto tries Newton's method, and then steps in pseudo-time"),
});

export const steady: Study<z.output<typeof options>> = {
  name: "steady",
  description: "Finds a steady state with the initial conserved totals; the default without a `time`",
  options,
  async run(context, { method }) {
    warnOfUnusedDiffusion(context);
    const { logger } = context.services;
    const system = await context.discretise();
    const t = context.problem.time?.start ?? 0;
    if (system.terms.some((term) => term.timeDependent))
      logger.warn(`The model depends on t. Its steady state is taken at t = ${t}.`);
    const u = context.initialState(system);
    try {
      const { repels, ...results } = await solveSteady(context, system, t, u, method);
      if (repels)
        logger.warn(
          "This steady state is unstable. To follow the model away from it, use study: { type: steady, method: pseudo-time }.",
        );
      await context.record(system, t, u);
      return { results };
    } catch (error) {
      // The last iterate shows where the search went.
      if (SolveError.is(error)) await context.record(system, t, u);
      throw error;
    }
  },
};
