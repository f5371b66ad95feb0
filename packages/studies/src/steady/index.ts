import { SolveError, type Study, type StudyContext, type System } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import * as z from "zod";
import { warnOfUnusedDiffusion } from "../well-mixed-note.js";
import { onFinalMesh } from "./adapted.js";
import { solveSteady, type SteadyMethod, type SteadyOutcome } from "./solve.js";

const options = z.strictObject({
  method: z
    .enum(["auto", "newton", "pseudo-time"])
    .default("auto")
    .describe("auto tries Newton's method, and then steps in pseudo-time"),
});

interface Solved {
  readonly u: Vector;
  readonly outcome: SteadyOutcome;
}

async function solveOn(
  context: StudyContext,
  system: System,
  t: number,
  method: SteadyMethod,
): Promise<Solved> {
  if (system.terms.some((term) => term.timeDependent))
    context.services.logger.warn(`The model depends on t. Its steady state is taken at t = ${t}.`);
  const u = context.initialState(system);
  try {
    return { u, outcome: await solveSteady(context, system, t, u, method) };
  } catch (error) {
    // The last iterate shows where the search went.
    if (SolveError.is(error)) await context.record(system, t, u);
    throw error;
  }
}

export const steady: Study<z.output<typeof options>> = {
  name: "steady",
  description: "Finds a steady state with the initial conserved totals; the default without a `time`",
  options,
  adapts: true,
  async run(context, { method }) {
    warnOfUnusedDiffusion(context);
    const t = context.problem.time?.start ?? 0;
    const solve = (system: System): Promise<Solved> => solveOn(context, system, t, method);
    const { system, u, outcome, findings } = await onFinalMesh(context, t, solve);
    const { repels, ...results } = outcome;
    if (repels)
      context.services.logger.warn(
        "This steady state is unstable. To follow the model away from it, use study: { type: steady, method: pseudo-time }.",
      );
    await context.record(system, t, u);
    return { ...findings, results: { ...results, ...findings.results, ...system.capabilities.findings?.() } };
  },
};
