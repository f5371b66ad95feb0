import { blockOf, evaluateTerms, JacobianSum, type Services, type System } from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";

/** As shares of the span: the step of a difference quotient in t, and a step too short to change anything. */
const DIFFERENCE = 1e-6;
const INSTANT = 1e-13;

/** du/dt from the semi-discrete equations, in the system's arena. */
export function rateOf(
  system: System,
  { linearSolver }: Services,
  state: { t: number; u: Vector; span: number },
): Vector {
  const { storage, terms, blocks } = system;
  const { t, u, span } = state;
  const rate = system.arena.vector(system.size);
  evaluateTerms(system, t, u, rate);
  if (storage.identity) return rate;
  if (storage.timeDependent) {
    const dt = DIFFERENCE * span;
    storage.accumulate(t - dt, u, 1 / dt, rate);
    storage.accumulate(t, u, -1 / dt, rate);
  }
  // Constraints have no storage, so their rows are taken from an implicit step.
  const constraints = blocks.filter(({ algebraic }) => algebraic);
  for (const block of constraints) blockOf(rate, block).values.fill(0);
  const implicit = constraints.length > 0 ? terms : [];
  system.arena.withScratch((arena) => {
    const weights = [1, ...implicit.map(() => -INSTANT * span)];
    const matrix = new JacobianSum(arena, [storage, ...implicit]).assemble(t, u, weights, true);
    const factors = linearSolver.analyse(arena, matrix.pattern, {
      blockSizes: blocks.map(({ size }) => size),
    });
    factors.factorise(matrix);
    factors.solve(rate, rate);
  });
  return rate;
}
