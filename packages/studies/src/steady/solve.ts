import { InputError, Pauses, SolveError, type StudyContext, type System } from "@morphogen/core";
import { copy } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { SteadyEquations } from "./equations.js";
import { solveByNewton } from "./newton.js";
import { PseudoTime } from "./pseudo-time.js";

export type SteadyMethod = "auto" | "newton" | "pseudo-time";

export interface SteadyOutcome {
  readonly method: "newton" | "pseudo-time";
  readonly iterations: number;
  /** Known to be unstable. */
  readonly repels: boolean;
}

async function search(
  context: StudyContext,
  equations: SteadyEquations,
  u: Vector,
  method: SteadyMethod,
): Promise<SteadyOutcome> {
  const found = method === "pseudo-time" ? undefined : solveByNewton(equations, u);
  if (found) return { method: "newton", ...found };
  copy(equations.start, u);
  if (method === "newton") {
    throw new SolveError(
      "Newton's method found no isolated steady state. Remove the study's method, to fall back on pseudo-time steps.",
    );
  }
  const continuation = new PseudoTime(equations);
  const pauses = new Pauses(context.signal, "Interrupted before a steady state was found.");
  await continuation.solve(u, () => pauses.take());
  return { method: "pseudo-time", iterations: continuation.steps, repels: false };
}

/** Replaces `u` by the steady state that is reached from it. Throws `SolveError` if there is none to be found. */
export async function solveSteady(
  context: StudyContext,
  system: System,
  t: number,
  u: Vector,
  method: SteadyMethod = "auto",
): Promise<SteadyOutcome> {
  if (system.capabilities.ownStep) {
    throw new InputError(
      "This discretisation defines only a time step, and so no steady equations. Choose another.",
      { path: ["discretisation"] },
    );
  }
  const arena = system.arena.child();
  try {
    const start = arena.vectorOf(u);
    const equations = new SteadyEquations(system, arena, context.services, t, start);
    const poles = context.polesAround(system, t, start);
    const outcome = await search(context, equations, u, method);
    if (!poles.reached(t, u)) return outcome;

    // That root lies beyond a pole. It stands only if it does so by mere noise, which can hold up a search with barriers.
    const first = arena.vectorOf(u);
    equations.barriers = poles;
    copy(start, u);
    return await search(context, equations, u, method).catch((error: unknown) => {
      if (context.signal?.aborted || poles.passed(t, first) !== undefined) throw error;
      copy(first, u);
      return outcome;
    });
  } finally {
    arena.dispose();
  }
}
