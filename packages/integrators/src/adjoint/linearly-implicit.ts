import { InputError, type AdjointStepper, type Operator, type StepperContext } from "@morphogen/core";
import { combine } from "@morphogen/linalg";
import type { ShiftedMatrix } from "../stage/shifted-matrix.js";
import { pullBack } from "./transposes.js";

/**
 * The discrete adjoint of S(t + dt, u) + S′δ − S(t, u) = dt·Σ (F(t + dt, u) + F′δ) with δ = next − u, where ′ is
 * the lagged Jacobian. That depends on u too, and so brings in second derivatives.
 */
export function linearlyImplicitAdjoint(
  { system, arena }: StepperContext,
  matrix: ShiftedMatrix,
): AdjointStepper {
  const { storage, terms } = system;
  const [multiplier, change] = [arena.vector(system.size), arena.vector(system.size)];
  const changesOf = (operators: readonly Operator[]): Operator[] =>
    operators
      .filter(({ linear }) => !linear)
      .map((operator) => {
        if (operator.laggedChange) return operator.laggedChange(change);
        throw new InputError('"linearly-implicit" has no adjoint on this discretisation. Use "imex-euler".');
      });
  return {
    endShare: 1,
    reset() {},
    retreat({ t, dt, u, next }, costate, listener) {
      const end = { t: t + dt, u, listener };
      combine(1, next, -1, u, change);
      matrix.factorise(end.t, u, dt).solveTransposed(costate, multiplier);
      pullBack([...terms, ...changesOf(terms)], end, dt, multiplier, costate);
      pullBack(changesOf([storage]), end, -1, multiplier, costate);
      // The parameters may enter a constant matrix, which then acts on the change too.
      for (const operator of [storage, ...terms].filter(({ linear }) => linear)) {
        const factor = operator === storage ? -1 : dt;
        listener.sensitivity(operator, end.t, next, factor, multiplier);
        listener.sensitivity(operator, end.t, u, -factor, multiplier);
      }
      if (storage.timeDependent) {
        pullBack([storage], { t, u, listener }, 1, multiplier, costate);
        pullBack([storage], end, -1, multiplier, costate);
      }
      listener.running(end.t, u, dt, costate);
      return multiplier;
    },
  };
}
