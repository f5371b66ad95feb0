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
import type { SparseMatrix } from "@morphogen/linalg";
import type { Vector } from "@morphogen/wasm";
import { mentions } from "./check.js";
import type { Roles } from "./models.js";
import type { ControlOptions } from "./options.js";
import type { Stage } from "./stage.js";
import { overSubregions } from "./subregions.js";

/** An integral over space, on the system that holds the controls as species. */
export interface CostIntegral {
  readonly when: IntegralCost["when"];
  value(t: number, whole: Vector): number;
  readonly gradient: ObservationGradient;
  readonly formula: Expr;
  readonly region: string;
}

export function integralGradient({ fields }: System, formula: Expr, region: string): ObservationGradient {
  if (fields.integralGradient) return fields.integralGradient(formula, region);
  throw new InputError('This discretisation cannot differentiate a cost. Use "fem".', {
    path: ["discretisation"],
  });
}

export function integralHessian(
  { fields }: System,
  formula: Expr,
  region: string,
): (t: number, u: Vector) => SparseMatrix {
  if (fields.integralHessian) return fields.integralHessian(formula, region);
  throw new InputError('This discretisation gives no second derivatives. Use "fem".', {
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

export function costIntegrals(
  context: StudyContext,
  options: ControlOptions,
  { adjoints }: Roles,
): (readonly IntegralCost[])[] {
  const terms = options.cost.map((slot, index) => integralsOf(context, slot, ["cost", index]));
  const integrands = terms.flat().map(({ integrand }) => integrand);
  const refusal = (message: string): InputError => new InputError(message, { path: ["study", "cost"] });
  if (!dependenciesOf(context.problem.model, integrands).solution)
    throw refusal(
      "The cost depends on neither the solution nor the controls, so there is nothing to minimise.",
    );
  const adjoint = adjoints.find(({ name }) => mentions(integrands, name));
  if (adjoint) throw refusal(`${adjoint.name} follows from the cost, so it cannot stand in it.`);
  return terms;
}

export function compileCost(
  { problem, options }: Stage,
  terms: Stage["costs"],
  system: System,
): CostIntegral[] {
  return terms.flatMap((integrals, index) => {
    try {
      return integrals
        .flatMap((integral) => overSubregions(problem, Object.keys(options.controls), integral))
        .map(({ when, integrand: formula, region }) => ({
          when,
          value: system.fields.observe({ kind: "integral", formula, region }),
          gradient: integralGradient(system, formula, region),
          formula,
          region,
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
