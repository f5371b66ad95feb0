import {
  parameterKey,
  SolveError,
  type Json,
  type Plot,
  type StudyContext,
  type StudyResult,
} from "@morphogen/core";
import { levenbergMarquardt, type Search } from "./levenberg-marquardt.js";
import { Misfit } from "./misfit.js";
import type { FitOptions } from "./options.js";
import { uncertaintyOf, warnOfDoubts } from "./uncertainty.js";
import { unknownsOf, type Unknown } from "./unknowns.js";

/** Far from the streams that `random()` takes in formulas. */
const STARTS_STREAM = 101;

const FAILURES: Partial<Record<Search["stop"], string>> = {
  iterations: 'The fit has not converged within its "iterations". The best values so far are kept.',
  stalled:
    "The fit has stalled short of a minimum. Lower time.tolerance, or fix time.step, so that the cost is smooth. The best values so far are kept.",
};

function valuesAt(unknowns: readonly Unknown[], point: readonly number[]): Record<string, number> {
  return Object.fromEntries(unknowns.map((unknown, index) => [unknown.name, unknown.valueAt(point[index])]));
}

async function searchFromEachStart(
  context: StudyContext,
  misfit: Misfit,
  unknowns: readonly Unknown[],
  options: FitOptions,
): Promise<Search[]> {
  const { progress, random } = context.services;
  const draw = random.stream(context.problem.seed, STARTS_STREAM);
  const searches: Search[] = [];
  for (let index = 0; index < options.starts; index++) {
    const start = unknowns.map(({ start: own, lower, upper }) =>
      index === 0 ? own : lower + draw() * (upper - lower),
    );
    const residuals = async (point: readonly number[]): Promise<readonly number[] | undefined> => {
      progress.update(index / options.starts, `${misfit.runs} runs`);
      return (await misfit.evaluate(valuesAt(unknowns, point)))?.residuals;
    };
    const search = await levenbergMarquardt(residuals, unknowns, start, options.iterations);
    if (search) searches.push(search);
  }
  progress.finish();
  return searches.sort((a, b) => a.cost - b.cost);
}

/** Runs and records the model at the fitted values, and returns its file. */
async function recordBestRun(
  context: StudyContext,
  values: Readonly<Record<string, number>>,
  cost: number,
): Promise<string> {
  const fitted = Object.entries(values).map(
    ([name, value]) => [parameterKey(context, name, ["study", "unknowns", name]), value] as const,
  );
  // Without the study, `cost` would be an unknown name in the reports.
  const changes: Record<string, Json> = {
    ...Object.fromEntries(fitted),
    study: null,
    ...(!("cost" in context.problem.model.parameters) && { "parameters.cost": cost }),
  };
  const problem = await context.vary(changes);
  const system = await context.discretise(problem);
  if (problem.time) await context.simulate(system, problem);
  else {
    const u = context.initialState(system);
    await context.services.steadySolver.solve(context, system, 0, u);
    await context.record(system, 0, u);
  }
  return problem.text();
}

export async function runFit(context: StudyContext, options: FitOptions): Promise<StudyResult> {
  const { logger } = context.services;
  const unknowns = unknownsOf(context.problem, options);
  const misfit = await Misfit.of(context, options);
  const searches = await searchFromEachStart(context, misfit, unknowns, options);
  const best = searches.at(0);
  const evaluation = best && (await misfit.evaluate(valuesAt(unknowns, best.point)));
  if (!best || !evaluation)
    throw new SolveError(`The model cannot be run where the search starts. ${misfit.lastFailure}`);

  const values = valuesAt(unknowns, best.point);
  const names = Object.keys(values);
  const slopes = best.slopes?.map((column, i) =>
    column.map((slope) => slope / unknowns[i].slopeAt(best.point[i])),
  );
  const uncertainty = slopes && uncertaintyOf(slopes, evaluation.data);
  if (uncertainty) warnOfDoubts(names, uncertainty, logger);
  for (const { name } of unknowns.filter(
    ({ lower, upper }, i) => best.point[i] <= lower || best.point[i] >= upper,
  )) {
    logger.warn(`${name} ends on a bound, so its standard error means little.`);
  }

  const modelText = await recordBestRun(context, values, best.cost);
  const curve = { label: "cost", x: best.history.map((_, index) => index), y: best.history };
  const history: Plot = {
    name: "cost",
    title: "Cost",
    x: { label: "iteration" },
    y: { label: "", logarithmic: true },
    curves: [curve],
  };
  const rows = names.map((name, i) => [
    name,
    values[name],
    uncertainty?.errors[i] ?? null,
    ...names.map((_, j) => uncertainty?.correlations[i][j] ?? null),
  ]);
  return {
    failure: FAILURES[best.stop],
    results: {
      parameters: values,
      ...(uncertainty && {
        standardErrors: Object.fromEntries(names.map((name, i) => [name, uncertainty.errors[i]])),
      }),
      cost: best.cost,
      stop: best.stop,
      iterations: best.history.length - 1,
      runs: misfit.runs,
      ...(options.starts > 1 && { minima: searches.map(({ cost }) => cost) }),
    },
    tables: [
      {
        name: "parameters",
        title: "Fitted values, standard errors and correlations",
        columns: ["parameter", "value", "standard error", ...names],
        rows,
      },
    ],
    plots: [
      ...misfit.terms.flatMap((term, index) => term.plots?.(evaluation.observed[index]) ?? []),
      history,
    ],
    files: { "fitted.yaml": modelText },
  };
}
