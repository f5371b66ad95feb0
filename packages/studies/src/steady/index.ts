import { SolveError, type Study, type StudyContext, type System } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import * as z from "zod";
import { MeshHistory } from "../adapt/history.js";
import { estimateOn, searchMesh } from "../adapt/search.js";
import { warnOfUnusedDiffusion } from "../well-mixed-note.js";
import { solveSteady, type SteadyMethod, type SteadyOutcome } from "./solve.js";

const options = z.strictObject({
  method: z
    .enum(["auto", "newton", "pseudo-time"])
    .default("auto")
    .describe("auto tries Newton's method, and then steps in pseudo-time"),
});

interface Solved {
  readonly system: System;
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
    return { system, u, outcome: await solveSteady(context, system, t, u, method) };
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
    const { problem } = context;
    const { adapt } = problem;
    const t = problem.time?.start ?? 0;
    const history = new MeshHistory(problem.model.species);
    const solveAdaptively = (settings: NonNullable<typeof adapt>): Promise<Solved> =>
      searchMesh({ context, settings, problem, history, t }, async (domain) => {
        const system = await context.discretise({ ...problem, domain });
        // Each mesh starts from the initial data, so that it finds what a run on that mesh alone would.
        const solved = await solveOn(context, system, t, method);
        const state = { system, domain, t, u: solved.u, rate: system.arena.vector(system.size) };
        return { ...solved, estimates: [await estimateOn(problem, settings, state)] };
      });
    const { system, u, outcome } = await (adapt
      ? solveAdaptively(adapt)
      : solveOn(context, await context.discretise(), t, method));
    const { repels, ...results } = outcome;
    if (repels)
      context.services.logger.warn(
        "This steady state is unstable. To follow the model away from it, use study: { type: steady, method: pseudo-time }.",
      );
    await context.record(system, t, u);
    const findings = adapt ? history.findings() : {};
    return { ...findings, results: { ...results, ...findings.results, ...system.capabilities.findings?.() } };
  },
};
