import { substitution, type Expr } from "@morphogen/expr";
import type { Sites } from "./form.js";

const expansions = new WeakMap<Sites, (formula: Expr) => Expr>();

/** Writes out the names that the sites derive, so that only known and unknown ones remain. */
export function expand(sites: Sites, formula: Expr): Expr {
  let expansion = expansions.get(sites);
  if (!expansion) {
    const derived = sites.derived ?? {};
    expansion = substitution((name) =>
      Object.hasOwn(derived, name) ? expand(sites, derived[name]) : undefined,
    );
    expansions.set(sites, expansion);
  }
  return expansion(formula);
}
