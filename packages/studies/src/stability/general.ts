import type { StudyContext, StudyResult, System } from "@morphogen/core";
import { onFinalMesh } from "../steady/adapted.js";
import { solveSteady } from "../steady/solve.js";
import { rightmostOf, Spectrum } from "./spectrum.js";

export function warnIfFrozen({ services }: StudyContext, { terms }: System, t: number): void {
  if (terms.some((term) => term.timeDependent))
    services.logger.warn(`The model depends on t. It is frozen at t = ${t}.`);
}

/** The stability of a steady state that need not be uniform, from the eigenvalues of the whole system. */
export async function generalStability(context: StudyContext, t: number): Promise<StudyResult> {
  const { system, u, findings } = await onFinalMesh(context, t, async (trial) => {
    const state = context.initialState(trial);
    await solveSteady(context, trial, t, state);
    return { u: state };
  });
  warnIfFrozen(context, system, t);
  const spectrum = new Spectrum(system, context.services, t, u);
  const rates = spectrum.leading();
  if (!spectrum.isComplete) {
    context.services.logger.warn(
      "This model has no dispersion relation, so growth comes from eigenvalues near the real axis. A fast oscillation that grows slowly could be missed.",
    );
  }

  const growth = rightmostOf(rates);
  await context.record(system, t, u, { growth });
  const curve = {
    label: "eigenvalues",
    x: rates.map(({ real }) => real),
    y: rates.map(({ imaginary }) => imaginary),
    style: "points" as const,
  };
  return {
    ...findings,
    results: { growth, ...findings.results },
    plots: [
      {
        name: "spectrum",
        title: "Leading eigenvalues",
        x: { label: "growth rate" },
        y: { label: "frequency" },
        curves: [curve],
      },
    ],
  };
}
