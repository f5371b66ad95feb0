import { fill, gmres, minres, type LinearOperator, type LinearSolver } from "@morphogen/linalg";
import type { Arena } from "@morphogen/wasm";
import type { ControlOptions } from "../control/options.js";
import type { DiscreteConditions, Linearised } from "./discrete-conditions.js";
import { Entries } from "./entries.js";
import { saddlePreconditioner, type Saddle } from "./preconditioner.js";

/** Of each linear solve. The next Newton step makes up for what is left. */
const KRYLOV = { tolerance: 1e-6, maxIterations: 2000, restart: 60 };

/** A control moves by this share of its own Newton step to find its set, so that it cannot leap between its bounds. */
const RELUCTANCE = 1e-8;

/** The equations of one Newton step. */
export interface StepEquations extends Saddle {
  readonly matrix: Entries;
  readonly right: Float64Array;
  /** The steps that take the controls of the active set to their bounds, by their place among the unknowns. */
  readonly held: ReadonlyMap<number, number>;
}

/** The primal–dual active set (Hintermüller, Ito and Kunisch, 2002): what is past a bound, or pressed against it. */
export function heldControls(
  { space, states, primal }: DiscreteConditions,
  x: Float64Array,
  residual: Float64Array,
  cost: Entries,
): Map<number, number> {
  const curvatures = cost.diagonal(primal);
  const held = new Map<number, number>();
  space.weights.forEach((weight, i) => {
    const at = states + i;
    const aim = x[at] - (RELUCTANCE * residual[at]) / (curvatures[at] > 0 ? curvatures[at] : weight);
    if (aim < space.lower[i] || aim > space.upper[i] || space.lower[i] === space.upper[i])
      held.set(at, (aim < space.lower[i] ? space.lower[i] : space.upper[i]) - x[at]);
  });
  return held;
}

/** Held controls are eliminated, which keeps the matrix symmetric. Their rows become those of the identity. */
export function stepEquations(
  { states, primal, steps, blockSizes }: DiscreteConditions,
  linearised: Linearised,
  residual: Float64Array,
  held: ReadonlyMap<number, number>,
): StepEquations {
  const [matrix, cost, constraints] = [new Entries(), new Entries(), new Entries()];
  const right = residual.map((value, i) => (held.has(i) ? 0 : -value));
  const isKept = (row: number, column: number, value: number): boolean => {
    if (held.has(row)) return false;
    const step = held.get(column);
    if (step === undefined) matrix.add(row, column, value);
    else right[row] -= value * step;
    return step === undefined;
  };
  linearised.cost.forEach((row, column, value) => isKept(row, column, value) && cost.add(row, column, value));
  // The curvature of the equations has either sign. A bound of it keeps the preconditioner positive and large enough.
  linearised.curvature.forEach(
    (row, column, value) => isKept(row, column, value) && cost.add(row, row, Math.abs(value)),
  );
  linearised.constraints.forEach((row, column, value) => {
    if (!isKept(primal + row, column, value)) return;
    matrix.add(column, primal + row, value);
    constraints.add(row, column, value);
  });
  const curvatures = linearised.cost.diagonal(primal);
  for (const at of held.keys())
    for (const entries of [matrix, cost]) entries.add(at, at, Math.abs(curvatures[at]) || 1);
  return { matrix, right, held, cost, constraints, blockSizes, steps, states, controls: primal - states };
}

export function solveStep(
  arena: Arena,
  linearSolver: LinearSolver,
  equations: StepEquations,
  method: NonNullable<ControlOptions["solver"]>,
): { step: Float64Array; iterations: number } {
  const { right, held, states, controls } = equations;
  const size = right.length;
  const [matrix, b, x] = [equations.matrix.matrix(arena, size), arena.vectorOf(right), arena.vector(size)];
  const product: LinearOperator = (from, out) => {
    fill(0, out);
    matrix.multiplyAdd(1, from, out);
  };
  let iterations = 0;
  if (method === "direct") {
    const factors = linearSolver.analyse(arena, matrix.pattern, { blockSizes: [states, controls, states] });
    factors.factorise(matrix);
    factors.solve(b, x);
  } else {
    const shape = method === "gmres" ? "triangular" : "diagonal";
    const krylov = (method === "minres" ? minres : gmres)(arena, size, KRYLOV);
    iterations = krylov.solve(product, b, x, saddlePreconditioner(arena, linearSolver, equations, shape));
  }
  const step = x.values.slice();
  for (const [at, change] of held) step[at] = change;
  return { step, iterations };
}
