import {
  atKey,
  didYouMean,
  InputError,
  type CostTerm,
  type IntegralCost,
  type Json,
  type KeyPath,
  type Problem,
  type Slot,
  type StudyContext,
  type System,
} from "@morphogen/core";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";
import { TimeLevels } from "../control/time-levels.js";

/** What a cost is made of, and of which model. */
export interface CostPlan {
  /** Each term, with its keys within the study. */
  readonly slots: readonly { readonly slot: Slot; readonly key: KeyPath }[];
  readonly unknowns: readonly string[];
  /** To the model file, for a run that starts from the targets. */
  readonly fromTargets?: Readonly<Record<string, Json>>;
}

export interface FitTerm extends CostTerm {
  readonly path: KeyPath;
  /** Its own name for each formula that it observes, and that of the report which carries it. */
  readonly reports: readonly (readonly [own: string, report: string])[];
  /** It is no sum of squares, but adds `weights[index]·value` at each of its times. */
  readonly integral?: IntegralCost & {
    readonly weights: readonly number[];
    value(t: number, u: Vector): number;
  };
}

export interface CompiledCost {
  readonly problem: Problem;
  readonly system: System;
  readonly terms: readonly FitTerm[];
  readonly startsFromTargets: boolean;
}

/** A running cost follows the trapezoidal rule over the steps. */
function integralTerm({ time, domain }: Problem, system: System, cost: IntegralCost, path: KeyPath): FitTerm {
  const { when, integrand: formula, region } = cost;
  if (region !== WHOLE_DOMAIN && !domain.regions.has(region))
    throw new InputError(`Unknown region "${region}".${didYouMean(region, [...domain.regions.keys()])}`, {
      path: [...path, "region"],
    });
  if (when === "running" && time && time.step === undefined)
    throw new InputError("A running cost needs fixed steps. Give time.step.");
  const levels = when === "running" ? new TimeLevels(time) : undefined;
  const value = system.fields.observe({ kind: "integral", formula, region });
  return {
    path,
    reports: [],
    times: levels?.times ?? [time?.end ?? 0],
    integral: { ...cost, weights: levels?.weights(0.5) ?? [1], value },
  };
}

/** The observed formulas are resolved as reports are, and a fault in one belongs to its term. */
function blameTerm(error: unknown, { slots }: CostPlan): never {
  if (!InputError.is(error) || error.details.path?.[0] !== "report") throw error;
  const [, term, name] = /^(\d+) (.*)$/s.exec(String(error.details.path[1])) ?? [];
  throw new InputError(error.message, {
    ...error.details,
    path: ["study", ...slots[Number(term)].key, "observe", name],
  });
}

export async function compileCost(context: StudyContext, plan: CostPlan): Promise<CompiledCost> {
  const choices = plan.slots.map(({ slot, key }) => context.choose("costFunctionals", slot, key));
  const observed = choices.map(({ contribution, options }, term) =>
    Object.entries(contribution.observes?.(options) ?? {}).map(([own, formula]) => ({
      own,
      report: `${term} ${own}`,
      formula,
    })),
  );
  const report = Object.fromEntries(observed.flat().map((one) => [one.report, one.formula]));
  const problem = await context
    .vary({ ...plan.fromTargets, report, expect: null, study: null })
    .catch((error: unknown) => blameTerm(error, plan));
  const system = await context.discretise(problem);
  // Files are read through the study's own problem, which keeps track of their paths.
  const seen = { ...problem, readField: context.problem.readField.bind(context.problem) };
  const setting = {
    problem: seen,
    system,
    unknowns: plan.unknowns,
    startsFromTargets: plan.fromTargets !== undefined,
  };

  const terms: FitTerm[] = [];
  for (const [index, { contribution, options }] of choices.entries()) {
    const { key } = plan.slots[index];
    const path = ["study", ...key];
    await atKey(path, async () => {
      const integrals = contribution.integrals?.(
        (text, option) => context.formula(text, [...key, option]),
        options,
      );
      if (integrals) return terms.push(...integrals.map((cost) => integralTerm(problem, system, cost, path)));
      const term = await contribution.create({ ...context.problem.contextAt(path), ...setting }, options);
      const reports = observed[index].map((one) => [one.own, one.report] as const);
      // A plugin's term may be an instance of a class, whose methods a spread would lose.
      return terms.push(Object.assign(term, { path, reports }));
    });
  }
  return { problem, system, terms, startsFromTargets: setting.startsFromTargets };
}
