import { InputError, SolveError } from "@morphogen/core";

/** Variation below this share of the values is rounding, which must not be blown up into a signal. */
const FLAT = 1e-9;

export type Normalisation = "range" | "variance" | "none";

export function meanOf(values: ArrayLike<number> & Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum / values.length;
}

export function rangeOf(values: Iterable<number>): { low: number; high: number; flat: boolean } {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return { low, high, flat: high - low <= FLAT * Math.max(-low, high) };
}

/** From 0 to 1, or with the mean 0 and the variance 1. It gives nothing for values that do not vary. */
function normalised(values: readonly number[], rule: Normalisation): readonly number[] | undefined {
  if (rule === "none") return values;
  const { low, high, flat } = rangeOf(values);
  if (flat) return undefined;
  if (rule === "range") return values.map((value) => (value - low) / (high - low));
  const mean = meanOf(values);
  const deviation = Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2)));
  return values.map((value) => (value - mean) / deviation);
}

export function normalisedData(
  values: readonly number[],
  rule: Normalisation,
  name: string,
): readonly number[] {
  const result = normalised(values, rule);
  if (!result)
    throw new InputError(`The data for ${name} are the same everywhere, so they cannot be normalised.`);
  return result;
}

/** Rejects a run that has come to a constant. */
export function normalisedModel(
  values: readonly number[],
  rule: Normalisation,
  name: string,
): readonly number[] {
  const result = normalised(values, rule);
  if (!result)
    throw new SolveError(`In the model ${name} is the same everywhere, so it cannot be normalised.`);
  return result;
}
