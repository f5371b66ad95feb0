import { InputError, type Stepper, type StepperContext } from "@morphogen/core";
import { axpy, fill } from "@morphogen/linalg";
import { adiAdjoint } from "./adjoint/adi.js";
import { splitByTags, together } from "./split.js";
import { stageSolver } from "./stage/index.js";
import { explicitAmplification, warnOfStepLimit } from "./step-limit.js";
import { EULER } from "./tableaux/explicit.js";

/**
 * Alternating directions in the form of Douglas (1962): Π(I − ½dt·Aₖ)·(uⁿ⁺¹ − uⁿ) = dt·F(uⁿ). On two axes it is
 * the method of Peaceman and Rachford (1955). The reaction is frozen at the old level, so it has first order.
 */
export function adi(context: StepperContext): Stepper {
  const { system } = context;
  const { explicit, implicit } = splitByTags(system, ["reaction"]);
  const diffuses = implicit.some(({ tag }) => tag === "diffusion");
  const axes = diffuses ? system.capabilities.axisTerms?.() : [];
  if (!axes || !system.storage.identity) {
    throw new InputError(
      '"adi" needs diffusion that splits along the axes of a grid. Use discretisation: grid, or the integrator "imex-euler".',
    );
  }
  const others = implicit.filter(({ tag }) => tag !== "diffusion");
  const groups = [...axes.map((term) => [term]), ...(others.length > 0 ? [others] : [])];
  const factors = groups.map((terms) => stageSolver(context, terms, false));
  warnOfStepLimit(context, { terms: explicit, amplification: explicitAmplification(EULER) });

  return {
    order: 1,
    ...together(Object.fromEntries(factors.entries())),
    adjoint: () => adiAdjoint(context, { explicit, implicit }, factors, groups),
    attempt({ t, dt, u, next }) {
      fill(0, next);
      for (const term of explicit) term.accumulate(t, u, dt, next);
      for (const term of implicit) term.accumulate(t + dt / 2, u, dt, next);
      for (const factor of factors) factor.applyInverse(t + dt / 2, dt / 2, u, next, next);
      axpy(1, u, next);
    },
  };
}
