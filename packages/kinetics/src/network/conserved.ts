import { add, type Expr, mul, num } from "@morphogen/expr";
import {
  type Combination,
  combine,
  eliminate,
  NEGLIGIBLE,
  plainCombinations,
  type Rows,
} from "./elimination.js";

/** Farkas's search can grow exponentially. Past this size it is dropped, and totals may have minus signs. */
const MOST_CANDIDATES = 400;

/** Scales to the smallest whole numbers where there are such. */
function tidy(weights: readonly number[]): number[] {
  const least = Math.min(...weights.filter(Boolean).map(Math.abs));
  for (let factor = 1; factor <= 60; factor++) {
    const scaled = weights.map((weight) => (factor * weight) / least);
    if (scaled.every((weight) => Math.abs(weight - Math.round(weight)) < NEGLIGIBLE))
      return scaled.map(Math.round);
  }
  return weights.map((weight) => weight / least);
}

const covers = (outer: Combination, inner: Combination): boolean =>
  inner.weights.every((weight, at) => weight === 0 || outer.weights[at] !== 0);

/** The conserved sums without minus signs that hold no smaller one: the moieties of the network. */
function moieties(changes: Rows): Rows {
  let candidates = plainCombinations(changes);
  for (let reaction = 0; reaction < (changes[0]?.length ?? 0); reaction++) {
    const gaining = candidates.filter(({ row }) => row[reaction] > 0);
    const losing = candidates.filter(({ row }) => row[reaction] < 0);
    if (gaining.length * losing.length > MOST_CANDIDATES) return [];
    const all = [
      ...candidates.filter(({ row }) => row[reaction] === 0),
      ...gaining.flatMap((up) =>
        losing.map((down) => combine(1, up, -up.row[reaction] / down.row[reaction], down)),
      ),
    ];
    candidates = all.filter((one, index) =>
      all.every((other, at) => at === index || !covers(one, other) || (at > index && covers(other, one))),
    );
  }
  return candidates.map(({ weights }) => weights);
}

/**
 * A basis of the sums that the reactions keep constant, where `changes[species][reaction]` is the net
 * stoichiometry. Each is called `total_` and the first of its species that has not named another.
 */
export function conservedTotals(
  species: readonly { readonly name: string; readonly amount: Expr }[],
  changes: Rows,
): Record<string, Expr> {
  const first = (weights: readonly number[]): number => weights.findIndex(Boolean);
  const candidates = [
    ...moieties(changes).toSorted((a, b) => first(a) - first(b)),
    ...eliminate(changes).dependencies.values(),
  ];
  const { dependencies } = eliminate(candidates);
  const totals = new Map<string, Expr>();
  for (const weights of candidates.filter((_, index) => !dependencies.has(index)).map(tidy)) {
    const members = species
      .map((member, at) => ({ ...member, weight: weights[at] }))
      .filter(({ weight }) => weight !== 0);
    const name = members.map((member) => `total_${member.name}`).find((free) => !totals.has(free));
    totals.set(
      name ?? `total_${totals.size + 1}`,
      add(...members.map(({ weight, amount }) => mul(num(weight), amount))),
    );
  }
  return Object.fromEntries(totals);
}
