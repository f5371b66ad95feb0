import { NumericalError } from "@morphogen/linalg";
import type {
  Expectation,
  Outcome,
  ReportValues,
  StudyContext,
  StudyResult,
  Summary,
} from "../contracts/index.js";
import { InputError, SolveError } from "../errors.js";
import type { ReportPlan } from "../resolve/reports.js";
import type { ModelSource } from "../source/document.js";
import { withModel, type LoadOptions } from "./load.js";
import { Session, type Loaded, type SessionOptions } from "./session.js";
import { ALTERED } from "./steering.js";

export interface ExecuteOptions extends LoadOptions, SessionOptions {}

/** What would be run. */
export interface CheckResult {
  readonly choices: Readonly<Record<string, string>>;
  readonly unknowns: number;
  readonly domain: string;
  readonly species: readonly string[];
  readonly kinetics: readonly string[];
  /** Those that the model names itself. */
  readonly plugins: readonly string[];
  readonly warnings: readonly string[];
}

function judge(expect: ReportPlan["expect"], reports: ReportValues): Expectation[] {
  return Object.entries(expect).map(([report, [expected, tolerance]]) => {
    const obtained = reports[report] ?? NaN;
    return { report, expected, tolerance, obtained, met: Math.abs(obtained - expected) <= tolerance };
  });
}

function describeMisses(expectations: readonly Expectation[]): string | undefined {
  const misses = expectations
    .filter(({ met }) => !met)
    .map(
      ({ report, expected, tolerance, obtained }) =>
        `${report} is ${obtained}, but ${expected} ± ${tolerance} was expected`,
    );
  return misses.length > 0 ? `${misses.join("; ")}.` : undefined;
}

/** Resolves a model, and frees the memory of its session afterwards. */
function withSession<Result>(
  source: ModelSource,
  options: ExecuteOptions,
  work: (session: Session, loaded: Loaded) => Promise<Result>,
): Promise<Result> {
  return withModel(source, options, async (loaded) => {
    const session = new Session(loaded, options);
    try {
      return await work(session, loaded);
    } finally {
      session.dispose();
    }
  });
}

async function runStudy(session: Session, loaded: Loaded, options: SessionOptions): Promise<Outcome> {
  const { problem, scope } = loaded;
  const { contribution } = problem.study;
  if ((options.shard || options.merge) && !contribution.delegate)
    throw new InputError("Only a sweep has shards.", { path: ["study"] });
  if (options.pilot) await session.board(options.pilot);
  let result: StudyResult = {};
  let failure: string | undefined;
  try {
    result = (await contribution.run(session, problem.study.options)) ?? {};
    failure = result.failure;
  } catch (error) {
    if (!SolveError.is(error) && !(error instanceof NumericalError)) throw error;
    failure = session.explain(error);
  }
  const seconds = (performance.now() - problem.clockStart) / 1000 - (options.pilot?.idleSeconds ?? 0);

  const reports = session.recorder.latest?.reports ?? {};
  const isJudged = failure === undefined && !contribution.delegate && !session.steering?.altered;
  const expectations = isJudged ? judge(problem.plan.expect, reports) : [];
  const error = failure ?? describeMisses(expectations);
  for (const [name, value] of Object.entries(reports)) {
    if (!Number.isFinite(value)) scope.services.logger.warn(`The report ${name} is ${value}.`);
  }
  const summary: Summary = {
    format: 1,
    status: error === undefined ? "ok" : "failed",
    ...(problem.title !== undefined && { title: problem.title }),
    ...(error !== undefined && { error }),
    reports,
    ...(expectations.length > 0 && { expectations }),
    warnings: session.steering?.altered ? [...scope.warnings, ALTERED] : scope.warnings,
    choices: session.choices,
    stats: { unknowns: session.unknowns, ...session.steps.total, ...result.work, seconds },
    ...(result.results && { results: result.results }),
  };
  const { tables = [], plots = [], files = {} } = result;
  const outcome = {
    summary,
    series: session.recorder.series,
    final: session.finalFrame(),
    tables,
    plots,
    tilings: result.tilings,
    files,
    modelText: problem.text(),
  };
  await session.recorder.finish(outcome);
  return outcome;
}

/** Runs a model. Bad input throws `InputError`; a solve that fails gives an outcome with the status `failed`. */
export function execute(source: ModelSource, options: ExecuteOptions): Promise<Outcome> {
  return withSession(source, options, (session, loaded) => runStudy(session, loaded, options));
}

/** Resolves a model and lends the caller what a study works with, in place of running the model's own study. */
export function explore<Result>(
  source: ModelSource,
  options: LoadOptions,
  work: (context: StudyContext) => Promise<Result>,
): Promise<Result> {
  return withSession(source, options, work);
}

/** Does all that comes before the first step, and writes nothing. */
export function check(source: ModelSource, options: LoadOptions): Promise<CheckResult> {
  return withSession(source, options, async (session, { problem, scope }) => {
    const system = await session.discretise();
    if (problem.time) session.start(system);
    else session.initialState(system);
    await problem.study.contribution.rehearse?.(session, problem.study.options);
    return {
      choices: session.choices,
      unknowns: system.size,
      domain: problem.domain.describe(),
      species: problem.model.species.map(({ name }) => name),
      kinetics: problem.kinetics,
      plugins: scope.plugins.filter((plugin) => !options.plugins.includes(plugin)).map(({ name }) => name),
      warnings: scope.warnings,
    };
  });
}
