import { InputError, type Model, type Stepper, type StepperContext } from "@morphogen/core";
import { axpy, fill } from "@morphogen/linalg";
import { linearlyImplicitAdjoint } from "./adjoint/linearly-implicit.js";
import { ShiftedMatrix } from "./stage/shifted-matrix.js";
import { sweepSolver, type SweepMethod } from "./sweeps.js";

export function withSplitKinetics(model: Model): Model {
  if (!model.species.some(({ splitReaction }) => splitReaction)) {
    throw new InputError(
      '"linearly-implicit" needs a kinetics that states a split, and this model has none. Use "imex-euler".',
    );
  }
  return {
    ...model,
    species: model.species.map((species) => ({
      ...species,
      reaction: species.splitReaction ?? species.reaction,
    })),
  };
}

/** One Euler step that is linear in the new state: (M − dt·(A + G(uⁿ)))·(uⁿ⁺¹ − uⁿ) = dt·F(uⁿ). */
export function linearlyImplicit(context: StepperContext, method: SweepMethod | "direct"): Stepper {
  const { system, services } = context;
  const hasOwnSolver = method === "auto" && system.capabilities.linearSolver !== undefined;
  const solver = method === "direct" || hasOwnSolver ? undefined : sweepSolver(method, services.linearSolver);
  const matrix = new ShiftedMatrix(context, system.terms, { lagged: true, solver });
  return {
    order: 1,
    adjoint: () => linearlyImplicitAdjoint(context, matrix),
    attempt({ t, dt, u, next }) {
      fill(0, next);
      if (system.storage.timeDependent) {
        system.storage.accumulate(t, u, 1, next);
        system.storage.accumulate(t + dt, u, -1, next);
      }
      for (const term of system.terms) term.accumulate(t + dt, u, dt, next);
      matrix.factorise(t + dt, u, dt).solve(next, next);
      axpy(1, u, next);
    },
  };
}
