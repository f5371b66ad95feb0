import type { Observation, ObservationGradient, Operator } from "@morphogen/core";
import { mul, ONE, type Expr } from "@morphogen/expr";

import type { AnalysedForm } from "./analyse.js";
import { gradientForm, isPresent } from "./derivatives.js";
import type { WeightedSites } from "./form.js";
import { operatorOf } from "./operator.js";
import { compileResidual } from "./residual.js";
import type { Assembly } from "./state.js";

function gradientForms(formula: Expr, places: readonly WeightedSites[]): AnalysedForm[] {
  return places.map(({ sites, weight }) => gradientForm(sites, mul(weight, formula))).filter(isPresent);
}

export function slopeOperator(assembly: Assembly, formula: Expr, places: readonly WeightedSites[]): Operator {
  return operatorOf(assembly, gradientForms(formula, places));
}

/** The derivative of an integral by the state. */
export function compileGradient(
  { environment, store, state }: Assembly,
  formula: Expr,
  places: readonly WeightedSites[],
): ObservationGradient {
  const residuals = gradientForms(formula, places).map((form) => compileResidual(environment, store, form));
  return (t, u, factor, out) => {
    state.load(t, u);
    for (const residual of residuals) residual(factor, out);
  };
}

/** A value at one point is an integral with the weight 1 there. */
export function compileObservationGradient(
  assembly: Assembly,
  { kind, formula }: Observation,
  places: readonly WeightedSites[],
): ObservationGradient | undefined {
  if (kind === "integral" || kind === "accurate-integral") return compileGradient(assembly, formula, places);
  const points = places.reduce((sum, { sites }) => sum + sites.elements * sites.pointsPerElement, 0);
  if (points !== 1) return undefined;
  return compileGradient(
    assembly,
    formula,
    places.map((place) => ({ ...place, weight: ONE })),
  );
}
