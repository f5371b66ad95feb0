import {
  dependenciesOf,
  didYouMean,
  InputError,
  type IntegralCost,
  type KeyPath,
  type ObservationGradient,
  type StudyContext,
  type System,
} from "@morphogen/core";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import type { Expr } from "@morphogen/expr";
import type { Vector } from "@morphogen/wasm";
import type { ControlOptions } from "./options.js";
import { overSubregions } from "./subregions.js";

/** An integral over space, on the system that holds the controls as species. */
export interface CostIntegral {
  readonly when: IntegralCost["when"];
  value(t: number, whole: Vector): number;
  readonly gradient: ObservationGradient;
}

export function integralGradient({ fields }: System, formula: Expr, region: string): ObservationGradient {
  if (fields.integralGradient) return fields.integralGradient(formula, region);
  throw new InputError('This discretisation cannot differentiate a cost. Use "fem".', {
    path: ["discretisation"],
  });
}

function integralsOf(
  context: StudyContext,
  slot: ControlOptions["cost"][number],
  key: KeyPath,
): readonly IntegralCost[] {
  const { contribution, options } = context.choose("costFunctionals", slot, key);
  const integrals = contribution.integrals?.(
    (text, option) => context.formula(text, [...key, option]),
    options,
  );
  if (!integrals)
    throw new InputError(
      `"${contribution.name}" has no gradient for controls. Use "running" or "terminal".`,
      { path: ["study", ...key] },
    );
  const { regions } = context.problem.domain;
  for (const { region } of integrals.filter(
    (one) => one.region !== WHOLE_DOMAIN && !regions.has(one.region),
  )) {
    throw new InputError(`Unknown region "${region}".${didYouMean(region, [...regions.keys()])}`, {
      path: ["study", ...key, "region"],
    });
  }
  return integrals;
}

export function compileCost(context: StudyContext, system: System, options: ControlOptions): CostIntegral[] {
  const { problem } = context;
  const terms = options.cost.map((slot, index) => integralsOf(context, slot, ["cost", index]));
  if (
    !dependenciesOf(
      problem.model,
      terms.flat().map(({ integrand }) => integrand),
    ).solution
  ) {
    throw new InputError(
      "The cost depends on neither the solution nor the controls, so there is nothing to minimise.",
      { path: ["study", "cost"] },
    );
  }
  return terms.flatMap((integrals, index) => {
    try {
      return integrals
        .flatMap((integral) => overSubregions(problem, Object.keys(options.controls), integral))
        .map(({ when, integrand: formula, region }) => ({
          when,
          value: system.fields.observe({ kind: "integral", formula, region }),
          gradient: integralGradient(system, formula, region),
        }));
    } catch (cause) {
      if (!InputError.is(cause) || cause.details.path) throw cause;
      throw new InputError(
        `${cause.message} Give that part of the cost a term of its own, with a "region".`,
        { path: ["study", "cost", index], cause },
      );
    }
  });
}
