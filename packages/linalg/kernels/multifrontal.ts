// The multifrontal method (Duff and Reid, 1983). A pivot that is too small is left to the parent front.
import { eliminatePivoting, eliminateSymmetric } from "./parts/elimination";
import { columnLabels, Factors, Front, FrontPlan } from "./parts/front";
import { integer, real, realAt, setInteger, setReal } from "./parts/memory";
import { storePanels } from "./parts/panels";

// The outcomes of `factorise`, as in src/direct/factor-part.ts.
const DONE = 0;
const NO_PIVOT = 1;
const FRONT_FULL = 2;
const FACTOR_FULL = 3;
const STACK_FULL = 4;

function delayedBy(f: Factors, node: i32): i32 {
  return f.front(node).size - f.front(node).eliminated - f.plan(node).boundarySize;
}

/** A front lists its own pivots, then those that its children delayed, then its boundary. */
function shifted(place: i32, plan: FrontPlan, delayed: i32): i32 {
  return place < plan.pivots ? place : place + delayed;
}

function assembleEntries(f: Factors, node: i32, delayed: i32, values: usize): void {
  const plan = f.plan(node);
  const front = f.front(node);
  const size = front.size;
  const dense = f.dense;
  const columns = columnLabels(f, front);
  for (let i = 0; i < size - delayed; i++) {
    const step =
      i < plan.pivots ? plan.firstStep + i : integer(f.boundary, plan.boundaryStart + i - plan.pivots);
    setInteger(front.labels, shifted(i, plan, delayed), step);
    setInteger(columns, shifted(i, plan, delayed), step);
  }
  for (let i = 0; i < size * size; i += 2) v128.store(realAt(dense, i), f64x2.splat(0));
  for (let k = node > 0 ? f.plan(node - 1).entryEnd : 0; k < plan.entryEnd; k++) {
    const row = shifted(integer(f.entries, 3 * k + 1), plan, delayed);
    const column = shifted(integer(f.entries, 3 * k + 2), plan, delayed);
    setReal(dense, column * size + row, real(values, integer(f.entries, 3 * k)));
  }
}

function addChildren(f: Factors, node: i32, delayed: i32): void {
  const plan = f.plan(node);
  const front = f.front(node);
  const places = f.places;
  let nextDelayed = plan.pivots;
  for (let child = plan.lastChild; child >= 0; child = f.plan(child).sibling) {
    const from = f.front(child);
    const count = from.size - from.eliminated;
    const late = delayedBy(f, child);
    for (let i = 0; i < late; i++, nextDelayed++) {
      setInteger(places, i, nextDelayed);
      setInteger(front.labels, nextDelayed, integer(from.labels, from.eliminated + i));
      setInteger(columnLabels(f, front), nextDelayed, integer(columnLabels(f, from), from.eliminated + i));
    }
    const start = f.plan(child).boundaryStart - late;
    for (let i = late; i < count; i++)
      setInteger(places, i, shifted(integer(f.placeInParent, start + i), plan, delayed));
    let source = from.complement;
    for (let j = 0; j < count; j++) {
      const column = realAt(f.dense, integer(places, j) * front.size);
      for (let i = f.symmetric ? j : 0; i < count; i++, source += 8) {
        const target = realAt(column, integer(places, i));
        store<f64>(target, load<f64>(target) + load<f64>(source));
      }
    }
  }
}

function pushComplement(f: Factors, front: Front): void {
  const size = front.size;
  let to = front.complement;
  for (let j = front.eliminated; j < size; j++) {
    const column = realAt(f.dense, j * size);
    for (let i = f.symmetric ? j : front.eliminated; i < size; i++, to += 8) store<f64>(to, real(column, i));
  }
}

function watchPivots(f: Factors, front: Front): void {
  for (let j = 0; j < front.eliminated; j++) {
    const pivot = abs(real(f.dense, j * front.size + j));
    if (pivot < f.leastPivot) {
      f.leastPivot = pivot;
      f.weakestStep = integer(columnLabels(f, front), j);
    }
  }
  if (f.symmetric) return;
  let growth = f.growth;
  for (let j = 0; j < front.size; j++) {
    for (let i = min(j, front.eliminated - 1); i >= 0; i--) {
      const magnitude = abs(real(f.dense, j * front.size + i));
      if (magnitude > growth) growth = magnitude;
    }
  }
  f.growth = growth;
}

function eliminateFronts(f: Factors, values: usize, threshold: f64): i32 {
  f.leastPivot = Infinity;
  f.growth = 0;
  f.used = 0;
  let labelsUsed = 0;
  let top = f.stack;
  for (let run = 0; run < f.runBounds; run += 2) {
    for (let node = integer(f.runs, run); node < integer(f.runs, run + 1); node++) {
      const plan = f.plan(node);
      const front = f.front(node);
      let delayed = 0;
      for (let child = plan.lastChild; child >= 0; child = f.plan(child).sibling) {
        delayed += delayedBy(f, child);
        // The complement of a branch lies on the branch's own stack.
        const complement = f.front(child).complement;
        if (complement >= f.stack && complement < top) top = complement;
      }
      const candidates = plan.pivots + delayed;
      const size = candidates + plan.boundarySize;
      if (size > f.largestFront) return FRONT_FULL;
      front.size = size;
      front.labels = f.labels + ((labelsUsed as usize) << 2);
      labelsUsed += f.symmetric ? size : 2 * size;
      if (labelsUsed > f.labelRoom) return FACTOR_FULL;
      assembleEntries(f, node, delayed, values);
      addChildren(f, node, delayed);

      const count = f.symmetric
        ? eliminateSymmetric(f.dense, size, candidates, f.scratch)
        : eliminatePivoting(
            f.dense,
            size,
            candidates,
            threshold,
            front.labels,
            columnLabels(f, front),
            f.scratch,
          );
      front.eliminated = count;
      if (count < candidates && (f.symmetric || plan.boundarySize == 0)) {
        f.weakestStep = integer(columnLabels(f, front), count);
        return NO_PIVOT;
      }
      watchPivots(f, front);

      const rest = size - count;
      const stored = count * rest + ((count * (count + 1)) >> 1);
      if (f.used + stored > f.factorRoom) return FACTOR_FULL;
      storePanels(f.dense, size, count, false, realAt(f.lower, f.used));
      if (!f.symmetric) storePanels(f.dense, size, count, true, realAt(f.upper, f.used));
      f.used += stored;

      const waiting = f.symmetric ? (rest * (rest + 1)) >> 1 : rest * rest;
      if ((((top - f.stack) >> 3) as i32) + waiting > f.stackRoom) return STACK_FULL;
      front.complement = top;
      pushComplement(f, front);
      top = realAt(top, waiting);
    }
  }
  return DONE;
}

/** The trunk comes after its branches. */
export function factorise(f: Factors, values: usize, threshold: f64): i32 {
  return (f.outcome = eliminateFronts(f, values, threshold));
}

export { backward, forward, unpermute } from "./parts/sweeps";
