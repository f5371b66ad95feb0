import { add, apply, type Expr, mul, num, ONE, sub, sym, ZERO } from "@morphogen/expr";
import { eliminate } from "./elimination.js";

/** A reversible reaction under mass action. */
export interface Balance {
  /** The net stoichiometry of each species. */
  readonly change: readonly number[];
  readonly forward: Expr;
  readonly backward: Expr;
}

/**
 * The free energy Σ u (ln u − μ − 1), where exp(μ) is a state in which each reaction balances its reverse
 * (Horn and Jackson, 1972). There is none if the constants round some cycle break Wegscheider's condition.
 * `valueOf` gives NaN for a formula that is not a constant.
 */
export function detailedBalanceEntropy(
  species: readonly string[],
  reactions: readonly Balance[],
  valueOf: (formula: Expr) => number,
): Expr | undefined {
  if (!reactions.every(({ forward, backward }) => valueOf(forward) > 0 && valueOf(backward) > 0))
    return undefined;
  const affinities = reactions.map(({ forward, backward }) =>
    sub(apply("ln", forward), apply("ln", backward)),
  );
  const weighted = (weights: readonly number[]): Expr =>
    add(...weights.map((weight, at) => mul(num(weight), affinities[at])));
  const { pivots, dependencies } = eliminate(reactions.map(({ change }) => change));
  if ([...dependencies.values()].some((cycle) => Math.abs(valueOf(weighted(cycle))) > 1e-9)) return undefined;
  return add(
    ...species.map((name, index) => {
      const potential = weighted(pivots.get(index)?.weights ?? []);
      const density = mul(sym(name), sub(apply("ln", sym(name)), add(potential, ONE)));
      return apply("if", apply(">", sym(name), ZERO), density, ZERO);
    }),
  );
}
