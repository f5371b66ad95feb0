// Solves with the factors of one part of the tree. Forward, the branches come before the trunk; backward, after it.
import { columnLabels, Factors, Front } from "./front";
import { integer, real, realAt, setReal } from "./memory";
import { backwardFront, forwardFront } from "./panels";

function branchOf(f: Factors, index: i32): Factors {
  return changetype<Factors>(integer(f.branches, index));
}

function rootOf(branch: Factors): Front {
  return branch.front(integer(branch.runs, 1) - 1);
}

function labelsRead(f: Factors, front: Front, transposed: bool): usize {
  return transposed ? columnLabels(f, front) : front.labels;
}

/** A branch changes the right side only within itself, and at the steps that its root leaves over. */
function clearLeftOver(branch: Factors, transposed: bool, right: usize): void {
  const root = rootOf(branch);
  const labels = labelsRead(branch, root, transposed);
  for (let i = root.eliminated; i < root.size; i++) setReal(right, integer(labels, i), 0);
}

function addLeftOver(branch: Factors, transposed: bool, right: usize): void {
  const root = rootOf(branch);
  const labels = labelsRead(branch, root, transposed);
  for (let i = root.eliminated; i < root.size; i++) {
    const step = integer(labels, i);
    setReal(right, step, real(right, step) + real(branch.right, step));
  }
}

function takeRightSide(f: Factors, transposed: bool, before: usize, b: usize): void {
  const right = f.right;
  const order = f.order;
  if (f.runBounds == 2 && integer(f.runs, 1) > 0) clearLeftOver(f, transposed, right);
  for (let index = 0; index < f.branchCount; index++) clearLeftOver(branchOf(f, index), transposed, right);
  for (let run = 0; run < f.runBounds; run += 2) {
    if (integer(f.runs, run) == integer(f.runs, run + 1)) continue;
    const last = f.plan(integer(f.runs, run + 1) - 1);
    const end = last.firstStep + last.pivots;
    for (let step = f.plan(integer(f.runs, run)).firstStep; step < end; step++)
      setReal(right, step, real(before, step) * real(b, integer(order, step)));
  }
  for (let index = 0; index < f.branchCount; index++) addLeftOver(branchOf(f, index), transposed, right);
}

/** Solves with L and D for `before ∘ b`, or with Uᵀ and D. `before` is in the order of the steps. */
export function forward(f: Factors, transposed: bool, before: usize, b: usize): void {
  takeRightSide(f, transposed, before, b);
  const right = f.right;
  const solution = f.solution;
  let at = transposed ? f.upper : f.lower;
  for (let run = 0; run < f.runBounds; run += 2) {
    for (let node = integer(f.runs, run), end = integer(f.runs, run + 1); node < end; node++) {
      const front = f.front(node);
      const labels = labelsRead(f, front, transposed);
      const targets = labelsRead(f, front, !transposed);
      at = forwardFront(front.size, front.eliminated, at, labels, targets, right, solution);
    }
  }
}

export function backward(f: Factors, transposed: bool): void {
  const solution = f.solution;
  let at = realAt(transposed ? f.lower : f.upper, f.used);
  for (let run = f.runBounds - 2; run >= 0; run -= 2) {
    for (let node = integer(f.runs, run + 1) - 1, first = integer(f.runs, run); node >= first; node--) {
      const front = f.front(node);
      at = backwardFront(front.size, front.eliminated, at, labelsRead(f, front, !transposed), solution);
    }
  }
}

/** x = after ∘ solution, from the order of the steps to that of the unknowns. */
export function unpermute(
  first: i32,
  last: i32,
  stepOf: usize,
  after: usize,
  solution: usize,
  x: usize,
): void {
  for (let i = first; i < last; i++) setReal(x, i, real(after, i) * real(solution, integer(stepOf, i)));
}
