import {
  conditionsOf,
  dependenciesOf,
  didYouMean,
  formulasOf,
  InputError,
  type IntegralCost,
  type KeyPath,
  type Problem,
  type StudyContext,
  type System,
} from "@morphogen/core";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import { namesIn, type Expr } from "@morphogen/expr";

import { embeddedRegion, mentions, namesOf } from "./check.js";
import { CostIntegral } from "./cost-integral.js";
import type { Roles } from "./models.js";
import type { ControlOptions } from "./options.js";
import type { Stage } from "./stage.js";
import { overSubregions } from "./subregions.js";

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

/** A gradient within the cells says nothing of a control that may jump between them. */
function checkControlGradients(
  { model, discretisation }: Problem,
  controls: Roles["controls"],
  integrands: readonly Expr[],
): void {
  const scheme = discretisation.contribution.name;
  const used = namesIn(...integrands, ...formulasOf(model));
  for (const { name, uniform, values } of controls) {
    const [, ...gradient] = namesOf(name);
    const jumps = ["dg", "mixed"].includes(scheme) || (scheme === "fem" && values === "cells");
    if (uniform || !jumps || !gradient.some((component) => used.has(component))) continue;
    throw new InputError(
      `Here ${name} may jump between cells, so it has no gradient. Use "fem" with "space: nodes".`,
      { path: ["study", "controls", name] },
    );
  }
}

export function costIntegrals(
  context: StudyContext,
  options: ControlOptions,
  { adjoints, controls }: Roles,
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
  checkControlGradients(context.problem, controls, integrands);
  const { regions, dimension } = context.problem.domain;
  const isBulk = (region: string): boolean => region === WHOLE_DOMAIN || regions.get(region) === dimension;
  const inCells = terms.flat().flatMap(({ region, integrand }) => (isBulk(region) ? [integrand] : []));
  for (const control of controls.filter(({ name }) => mentions(inCells, name))) {
    const region = embeddedRegion(control, options.controls[control.name] ?? {});
    if (region && !isBulk(region))
      throw refusal(
        `${control.name} lives on "${region}". Give that part of the cost a term of its own, with a "region".`,
      );
  }
  return terms;
}

/** A jump such as `u > 0` has a linear slope too, so the slope alone does not tell. */
function isPolynomial(problem: Problem, formula: Expr, sound = new Set<Expr>()): boolean {
  if (formula.kind === "number" || formula.kind === "name" || sound.has(formula)) return true;
  const isRational =
    formula.kind === "apply" && ["+", "-", "*", "/", "^", "negate"].includes(formula.operation);
  const found = isRational
    ? formula.args.every((arg) => isPolynomial(problem, arg, sound))
    : !dependenciesOf(problem.model, [formula]).solution;
  if (found) sound.add(formula);
  return found;
}

/** Whether an integral depends on the time through the unknowns alone. */
function isTimeless({ model, bindings }: Problem, integrand: Expr): boolean {
  const conditions = model.species.flatMap(conditionsOf);
  const names = [...namesIn(integrand, ...conditions.map(({ formula }) => formula))];
  return !names.some(
    (name) => name === "t" || (model.inputs.includes(name) && bindings.inputs[name].timeDependent),
  );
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
        .map(
          (integral) =>
            new CostIntegral(
              system,
              integral,
              isTimeless(problem, integral.integrand) && isPolynomial(problem, integral.integrand),
            ),
        );
    } catch (cause) {
      if (!InputError.is(cause) || cause.details.path) throw cause;
      throw new InputError(
        `${cause.message} Give that part of the cost a term of its own, with a "region".`,
        { path: ["study", "cost", index], cause },
      );
    }
  });
}
