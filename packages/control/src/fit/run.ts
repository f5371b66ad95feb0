import {
  brief,
  parameterKey,
  SolveError,
  type Json,
  type StudyContext,
  type StudyResult,
} from "@morphogen/core";
import { findingsOf } from "./findings.js";
import { fourierSurvey, frequencyMisfit } from "./fourier-regularisation.js";
import { Misfit } from "./misfit.js";
import type { FitOptions } from "./options.js";
import { axesOf, scanCost, type Survey } from "./scan.js";
import { searcherOf } from "./searcher.js";
import { startFromTargets } from "./stationary.js";
import type { Search } from "./stopping.js";
import { unknownsOf, valuesAt, type Point } from "./unknowns.js";

/** Far from the streams that `random()` takes in formulas. */
const STARTS_STREAM = 101;

const FAILURES: Partial<Record<Search["stop"], string>> = {
  iterations: 'The fit has not converged within its "iterations". The best values so far are kept.',
  stalled:
    "The fit has stalled short of a minimum. Lower time.tolerance or time.step, so that the cost is smooth, or try another optimiser. The best values so far are kept.",
};

function misfitOf(context: StudyContext, options: FitOptions): Promise<Misfit> {
  const slots = options.cost.map((slot, index) => ({ slot, key: ["cost", index] }));
  const fromTargets = options.method === "mdoca" ? startFromTargets(context, options) : undefined;
  return Misfit.of(context, { slots, fromTargets }, unknownsOf(context.problem, options));
}

async function surveyOf(misfit: Misfit, options: FitOptions): Promise<Survey> {
  if (options.fourier) return fourierSurvey(misfit, options);
  if (options.scan) return scanCost(misfit, options.scan);
  const { services, problem } = misfit.context;
  const draw = services.random.stream(problem.seed, STARTS_STREAM);
  return {
    starts: Array.from({ length: options.starts }, (_, index) =>
      misfit.unknowns.map(({ start, lower, upper }) =>
        index === 0 ? start : lower + draw() * (upper - lower),
      ),
    ),
  };
}

/** The searches, best first, and what was seen in choosing their starts. The misfit is left with the origin of the best. */
async function searchAll(
  misfit: Misfit,
  options: FitOptions,
): Promise<{ searches: Search[]; survey: Survey }> {
  const searchFrom = searcherOf(misfit, options);
  const survey = await surveyOf(misfit, options);
  const starts = survey.starts.slice(0, options.starts);
  const searches: (Search & { readonly origin: Point })[] = [];
  for (const [index, origin] of starts.entries()) {
    [misfit.origin, misfit.done] = [origin, index / starts.length];
    const search = await searchFrom(origin);
    if (search) searches.push({ ...search, origin });
  }
  misfit.origin = searches.sort((a, b) => a.cost - b.cost).at(0)?.origin;
  return { searches, survey };
}

/** A fit has no checkpoint, so an interruption says what it has found. */
function interruption({ lowest, unknowns }: Misfit): SolveError {
  if (!lowest) return new SolveError("Interrupted before the fit had found anything.");
  const values = JSON.stringify(valuesAt(unknowns, lowest.point));
  return new SolveError(
    `Interrupted. The lowest cost so far is ${brief(lowest.cost)}; to go on, start from ${values}.`,
  );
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

export async function rehearseFit(context: StudyContext, options: FitOptions): Promise<void> {
  const misfit = await misfitOf(context, options);
  searcherOf(misfit, options);
  if (options.scan) axesOf(misfit.unknowns, options.scan);
  if (options.fourier) await frequencyMisfit(misfit, options);
}

export async function runFit(context: StudyContext, options: FitOptions): Promise<StudyResult> {
  const misfit = await misfitOf(context, options);
  const { searches, survey } = await searchAll(misfit, options).catch((error: unknown) => {
    throw SolveError.is(error) && misfit.pauses.interrupted ? interruption(misfit) : error;
  });
  const best = searches.at(0);
  const evaluation = best && (await misfit.evaluate(best.point));
  if (!best || !evaluation)
    throw new SolveError(`The model cannot be run where the search starts. ${misfit.lastFailure}`);
  const { results, tables, plots, tilings } = await findingsOf(misfit, searches, evaluation);
  context.services.progress.finish();
  const findings = {
    results,
    tables: [...tables, ...(survey.tables ?? [])],
    plots: [...plots, ...(survey.plots ?? [])],
    tilings: [...tilings, ...(survey.tilings ?? [])],
  };
  try {
    const modelText = await recordBestRun(context, valuesAt(misfit.unknowns, best.point), best.cost);
    return { ...findings, failure: FAILURES[best.stop], files: { "fitted.yaml": modelText } };
  } catch (error) {
    if (!SolveError.is(error)) throw error;
    return {
      ...findings,
      failure: `The fit has ended, but the whole run at its values has not. ${error.message}`,
    };
  }
}
