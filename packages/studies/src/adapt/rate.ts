import { blockOf, evaluateTerms, JacobianSum, type Services, type System } from "@morphogen/core";
import { gmres, multiplyEntries, NumericalError, type SparseMatrix } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { diagonalOf } from "../steady/equations.js";

/** As shares of the span: the step of a difference quotient in t, and a step too short to change anything. */
const DIFFERENCE = 1e-6;
const INSTANT = 1e-13;

/** A mass matrix is near its diagonal, so iterating costs far less than factorising. Says whether that worked. */
function iterate(arena: Arena, matrix: SparseMatrix, rate: Vector): boolean {
  const [right, x, inverse] = [arena.vectorOf(rate), arena.vector(rate.length), arena.vector(rate.length)];
  const solver = gmres(arena, rate.length, { tolerance: 1e-10, maxIterations: 100 });
  inverse.values.set(diagonalOf(matrix).map((entry) => 1 / entry));
  const product = (from: Vector, out: Vector): void => {
    out.values.fill(0);
    matrix.multiplyAdd(1, from, out);
    multiplyEntries(inverse, out, out);
  };
  multiplyEntries(inverse, right, right);
  try {
    solver.solve(product, right, x);
  } catch (error) {
    if (error instanceof NumericalError) return false;
    throw error;
  }
  rate.values.set(x.values);
  return true;
}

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
    if (constraints.length === 0 && iterate(arena, matrix, rate)) return;
    const factors = linearSolver.analyse(arena, matrix.pattern, {
      blockSizes: blocks.map(({ size }) => size),
    });
    factors.factorise(matrix);
    factors.solve(rate, rate);
  });
  return rate;
}
