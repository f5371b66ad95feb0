import { AXES } from "@morphogen/core";
import { add, apply, div, type Expr, mul, pow, sub, sym } from "@morphogen/expr";
import type { Dab } from "../messages.js";

/** amount·(1 − r²/radius²)² within the radius, summed over the dabs. */
export function formulaOfDabs(dabs: readonly Dab[]): Expr {
  const bumps = dabs.map(({ centre, radius, amount }) => {
    const squared = add(...centre.map((place, axis) => pow(sub(sym(AXES[axis]), place), 2)));
    return mul(amount, pow(apply("max", sub(1, div(squared, radius ** 2)), 0), 2));
  });
  return add(...bumps);
}
