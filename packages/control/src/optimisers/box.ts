// A control may have millions of values, so these are plain loops: a typed array's `map` is several times slower.
import type { Iterate, Objective } from "@morphogen/core";

export function inner(weights: Float64Array, a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += weights[i] * a[i] * b[i];
  return sum;
}

/** a + factor·b, as a new array. */
export function shifted(a: Float64Array, factor: number, b: Float64Array): Float64Array {
  const sum = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) sum[i] = a[i] + factor * b[i];
  return sum;
}

/** factor·a, as a new array. */
export function scaled(factor: number, a: Float64Array): Float64Array {
  const product = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) product[i] = factor * a[i];
  return product;
}

export function largest(values: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

/** a += factor·b. */
export function addTo(a: Float64Array, factor: number, b: Float64Array): void {
  for (let i = 0; i < a.length; i++) a[i] += factor * b[i];
}

/** Sets to 0 the entries that have no weight, and returns the same array. */
export function restricted(weights: Float64Array, a: Float64Array): Float64Array {
  for (let i = 0; i < a.length; i++) if (weights[i] === 0) a[i] = 0;
  return a;
}

function isPressed({ lower, upper }: Objective, { point, gradient }: Iterate, i: number): boolean {
  return gradient[i] > 0 ? point[i] <= lower[i] : gradient[i] < 0 && point[i] >= upper[i];
}

export function project(
  { lower, upper }: Pick<Objective, "lower" | "upper">,
  point: Float64Array,
): Float64Array {
  const out = new Float64Array(point.length);
  for (let i = 0; i < out.length; i++) out[i] = Math.min(upper[i], Math.max(lower[i], point[i]));
  return out;
}

/** The weights, with 0 for each unknown that the gradient presses against a bound. */
export function freeWeights(objective: Objective, iterate: Iterate): Float64Array {
  const free = objective.weights.slice();
  for (let i = 0; i < free.length; i++) if (isPressed(objective, iterate, i)) free[i] = 0;
  return free;
}

/** The norm of the gradient where the bounds let it act. It is 0 just where the first-order conditions hold. */
export function optimality(objective: Objective, iterate: Iterate): number {
  const [{ weights }, { gradient }] = [objective, iterate];
  let sum = 0;
  for (let i = 0; i < weights.length; i++)
    if (!isPressed(objective, iterate, i)) sum += weights[i] * gradient[i] * gradient[i];
  return Math.sqrt(sum);
}
