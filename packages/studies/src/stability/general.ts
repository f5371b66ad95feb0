import { JacobianSum, type StudyContext, type StudyResult, type System } from "@morphogen/core";
import { nearestEigenpairs } from "@morphogen/linalg";
import { onFinalMesh } from "../steady/adapted.js";
import { solveSteady } from "../steady/solve.js";

const EIGENVALUES = 16;
/** The shift lies this far to the right of 0, as a share of the fastest rate, since 0 may be an eigenvalue. */
const SHIFT = 1e-9;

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
  const { arena, storage, terms, blocks } = system;
  const { linearSolver, logger } = context.services;

  const jacobian = new JacobianSum(arena, terms).assemble(
    t,
    u,
    terms.map(() => 1),
  );
  const mass = new JacobianSum(arena, [storage]).assemble(t, u, [1]);
  const largest = (values: Float64Array): number =>
    values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const shift = (SHIFT * largest(jacobian.entries.values)) / largest(mass.entries.values) || 1;
  const dynamic = blocks.reduce((sum, { size, algebraic }) => sum + (algebraic ? 0 : size), 0);
  const options = {
    mass,
    count: Math.min(EIGENVALUES, dynamic),
    solver: linearSolver,
    hints: { blockSizes: blocks.map(({ size }) => size) },
  };

  // A growing mode may lie beyond those nearest to 0, so the search moves right for as long as it finds more.
  const rates = nearestEigenpairs(arena, jacobian, { ...options, shift }).map(({ value }) => value);
  const rightmost = (): number => Math.max(...rates.map(({ real }) => real));
  for (let best = -Infinity; options.count < dynamic && rightmost() > best + 1e-6 * Math.abs(rightmost());) {
    best = rightmost();
    const reach = Math.max(...rates.map(({ real, imaginary }) => Math.hypot(real, imaginary)));
    rates.push(
      ...nearestEigenpairs(arena, jacobian, { ...options, shift: 2 * reach }).map(({ value }) => value),
    );
  }
  if (options.count < dynamic) {
    logger.warn(
      "This model has no dispersion relation, so growth comes from eigenvalues near the real axis. A fast oscillation could be missed.",
    );
  }

  const growth = rightmost();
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
