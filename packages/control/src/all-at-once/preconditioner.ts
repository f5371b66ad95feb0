// For [[W, Bᵀ], [B, 0]] with W ≈ diag(L, R) and B = [E, G]. The Schur complement E·L⁻¹·Eᵀ + G·R⁻¹·Gᵀ is replaced
// by (E + M)·L⁻¹·(E + M)ᵀ, with M matched to its second term (Pearson, Stoll and Wathen, 2012).
import { copy, fill, scale, type LinearOperator, type LinearSolver } from "@morphogen/linalg";
import type { Arena, Vector } from "@morphogen/wasm";
import { Entries } from "./entries.js";
import { levelSolver } from "./level-solver.js";

/** Shares of the largest curvature: what an unknown that the cost does not see is given, and what each gains. */
const UNSEEN = 1e-6;
const SHIFT = 1e-8;

/** The blocks of a Newton step, without the controls that rest on a bound. */
export interface Saddle {
  /** What stands for W: the second derivative of the cost, and a diagonal bound of the rest. */
  readonly cost: Entries;
  readonly constraints: Entries;
  /** Of the state at one level. */
  readonly blockSizes: readonly number[];
  readonly steps: number;
  readonly states: number;
  readonly controls: number;
}

/** A diagonal block of the cost's curvature, made definite. What couples two species moves to the diagonal. */
function definiteBlock(cost: Entries, first: number, size: number, blockSizes: readonly number[]): Entries {
  const species = Int32Array.from(blockSizes.flatMap((length, index) => Array<number>(length).fill(index)));
  const speciesOf = (index: number): number => species[(index - first) % species.length];
  const block = new Entries();
  const holds = (index: number): boolean => index >= first && index < first + size;
  cost.forEach((row, column, value) => {
    if (!holds(row) || !holds(column)) return;
    if (speciesOf(row) === speciesOf(column)) block.add(row - first, column - first, value);
    else block.add(row - first, row - first, Math.abs(value));
  });
  const diagonal = block.diagonal(size);
  const largest = diagonal.reduce((most, value) => Math.max(most, value), 0) || 1;
  diagonal.forEach((value, i) => block.add(i, i, value > 0 ? SHIFT * value : UNSEEN * largest - value));
  return block;
}

/** E + M. Each control is paired with the equation that it enters most, and its column moves to that state. */
function matched({ constraints, states, controls }: Saddle, L: Float64Array, R: Float64Array): Entries {
  const [sum, strongest, partner] = [
    new Entries(),
    new Float64Array(controls),
    new Int32Array(controls).fill(-1),
  ];
  constraints.forEach((row, column, value) => {
    const control = column - states;
    if (control < 0) return sum.add(row, column, value);
    // Of equal entries in two steps, the earlier keeps the matrix triangular in time.
    const margin = row < partner[control] ? 1 - SHIFT : 1 + SHIFT;
    if (Math.abs(value) > margin * Math.abs(strongest[control]))
      [strongest[control], partner[control]] = [value, row];
  });
  const E = sum.diagonal(states);
  const reach = strongest.map((value, control) => Math.abs(value) / Math.sqrt(R[control]));
  const totals = new Float64Array(states);
  partner.forEach((row, control) => row >= 0 && (totals[row] += reach[control] ** 2));
  constraints.forEach((row, column, value) => {
    const control = column - states;
    if (control < 0 || partner[control] < 0) return;
    const state = partner[control];
    const sign = Math.sign(strongest[control]) * (E[state] > 0 ? 1 : -1);
    // Controls that share a partner add up in their squares.
    const share = reach[control] / Math.sqrt(totals[state]);
    sum.add(row, state, sign * share * value * Math.sqrt(L[state] / R[control]));
  });
  return sum;
}

/** The inverse of diag(Ŵ, Ŝ), which is positive, or of [[Ŵ, 0], [B, −Ŝ]]. */
export function saddlePreconditioner(
  arena: Arena,
  solver: LinearSolver,
  saddle: Saddle,
  shape: "diagonal" | "triangular",
): LinearOperator {
  const { cost, blockSizes, steps, states, controls } = saddle;
  const [L, R] = [
    definiteBlock(cost, 0, states, blockSizes),
    definiteBlock(cost, states, controls, [controls]),
  ];
  const inverseL = levelSolver(arena, solver, L, blockSizes, steps);
  const inverseR = levelSolver(arena, solver, R, [controls], 1);
  const sweep = levelSolver(
    arena,
    solver,
    matched(saddle, L.diagonal(states), R.diagonal(controls)),
    blockSizes,
    steps,
  );
  const [matrixL, work] = [L.matrix(arena, states), arena.vector(states)];
  const B = shape === "triangular" ? saddle.constraints.matrix(arena, states, states + controls) : undefined;
  const partsOf = (x: Vector): Vector[] => [
    x.part(0, states),
    x.part(states, controls),
    x.part(states + controls, states),
  ];
  return (r, out) => {
    const [[ry, rq, rp], [y, q, p]] = [partsOf(r), partsOf(out)];
    inverseL.solve(ry, y);
    inverseR.solve(rq, q);
    copy(rp, work);
    if (B) {
      scale(-1, work);
      B.multiplyAdd(1, out, work);
    }
    sweep.solve(work, work);
    fill(0, p);
    matrixL.multiplyAdd(1, work, p);
    sweep.solveTransposed(p, p);
  };
}
