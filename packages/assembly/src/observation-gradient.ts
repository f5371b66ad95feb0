import type { ObservationGradient } from "@morphogen/core";
import { differentiate, mul, namesIn, type Expr } from "@morphogen/expr";
import { analyse } from "./analyse.js";
import { expand } from "./expand.js";
import type { WeightedSites } from "./form.js";
import { compileResidual } from "./residual.js";
import type { Assembly } from "./state.js";

/** The derivative of an integral by the state: each sampled name is tested with the slope of the integrand. */
export function compileGradient(
  { environment, store, state }: Assembly,
  formula: Expr,
  places: readonly WeightedSites[],
): ObservationGradient {
  const residuals = places.flatMap(({ sites, weight }) => {
    const integrand = expand(sites, mul(weight, formula));
    const tests = [...namesIn(integrand)]
      .filter((name) => Object.hasOwn(sites.unknown, name))
      .map((name) => ({
        block: sites.unknown[name].block,
        sampling: sites.unknown[name].sampling,
        integrand: differentiate(integrand, name),
      }));
    const form = analyse(sites, tests);
    return sites.elements > 0 && form.tests.length > 0 ? [compileResidual(environment, store, form)] : [];
  });
  return (t, u, factor, out) => {
    state.load(t, u);
    for (const residual of residuals) residual(factor, out);
  };
}
