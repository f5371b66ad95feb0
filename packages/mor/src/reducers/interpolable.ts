import { blockOf, type Operator, type ReducerContext } from "@morphogen/core";
import { maxNorm } from "@morphogen/linalg";
import { needsInterpolation, operatorsOf } from "../reduced/galerkin.js";

/** Whether an operator has a part in the rows that hold no time derivative. It is tried on a state that meets none. */
function entersConstraints({ system, arena, start }: ReducerContext, operator: Operator): boolean {
  const constraints = system.blocks.filter(({ algebraic }) => algebraic);
  if (constraints.length === 0) return false;
  return arena.withScratch((scratch) => {
    const state = scratch.vectorOf(Float64Array.from({ length: system.size }, (_, at) => 2 + Math.sin(at)));
    const value = scratch.vector(system.size);
    operator.accumulate(start, state, 1, value);
    return constraints.some((block) => maxNorm(blockOf(value, block)) !== 0);
  });
}

/** The operators that DEIM can fit. Snapshots meet every constraint, so they show nothing of a nonlinear one. */
export function interpolableKeys(context: ReducerContext): string[] {
  return operatorsOf(context.system).flatMap(([key, operator]) => {
    if (!needsInterpolation(operator)) return [];
    if (operator.constantJacobian || !entersConstraints(context, operator)) return key;
    context.services.logger.warn(
      `The ${key} is nonlinear and enters the constraints of this discretisation, so DEIM cannot fit it. ` +
        'It is projected in full, at about the cost of a full step. Under "fem" or "dg" it can be fitted.',
    );
    return [];
  });
}
