import type { StudyContext, StudyResult, System } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import { MeshHistory } from "../adapt/history.js";
import { estimateOn, searchMesh } from "../adapt/search.js";

/**
 * Solves for a steady state on the problem's mesh, or with `adapt` on ever finer ones until the error is small.
 * `findings` tell of the accepted mesh.
 */
export async function onFinalMesh<Solved extends { readonly u: Vector }>(
  context: StudyContext,
  t: number,
  solve: (system: System) => Promise<Solved>,
): Promise<Solved & { system: System; findings: StudyResult }> {
  const { problem } = context;
  const { adapt: settings } = problem;
  if (!settings) {
    const system = await context.discretise();
    return { ...(await solve(system)), system, findings: {} };
  }
  const history = new MeshHistory(problem.model.species);
  const last = await searchMesh({ context, settings, problem, history, t }, async (domain) => {
    const system = await context.discretise({ ...problem, domain });
    // Each mesh starts from the initial data, so that it finds what a run on that mesh alone would.
    const solved = await solve(system);
    const state = { system, domain, t, u: solved.u, rate: system.arena.vector(system.size) };
    return { solved, system, estimates: [await estimateOn(problem, settings, state)] };
  });
  return { ...last.solved, system: last.system, findings: history.findings() };
}
