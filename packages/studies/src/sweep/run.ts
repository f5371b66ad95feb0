import {
  parameterKey,
  InputError,
  type Job,
  type JobResult,
  type Json,
  type StudyContext,
  type StudyResult,
} from "@morphogen/core";
import * as z from "zod";
import type { SweepOptions, Value } from "./options.js";
import { pointsOf } from "./points.js";
import { present, wantsMiniatures, type Row } from "./present.js";

/** Far from the streams that `random()` takes in formulas. */
const SAMPLING_STREAM = 100;

type Keys = { readonly [key: string]: Json | undefined };

/** The key of the model file that a name under `over` stands for. */
function keyOf(name: string, context: StudyContext): string {
  const isKey = name.includes(".") || ["seed", "discretisation"].includes(name);
  return isKey ? name : parameterKey(context, name, ["study", "over", name]);
}

const journalEntry = z.looseObject({
  id: z.number().int().min(0),
  status: z.enum(["ok", "failed"]),
  /** JSON has null for what is not finite. */
  reports: z.record(z.string(), z.number().nullable()),
  warnings: z.array(z.string()),
});

function asResult(entry: Json): JobResult {
  if (journalEntry.safeParse(entry).success) return entry as unknown as JobResult;
  const line = JSON.stringify(entry).slice(0, 60);
  throw new InputError(
    `A journal is damaged at the line that starts ${line}. Remove it, and its run is done again.`,
  );
}

function verdictOn(rows: readonly Row[], context: StudyContext, expects: boolean): string | undefined {
  const finished = rows.flatMap(({ result }) => result ?? []);
  const failed = finished.filter(({ status }) => status === "failed");
  for (const warning of new Set(finished.flatMap(({ warnings }) => warnings)))
    context.services.logger.warn(warning);
  if (context.signal?.aborted)
    return `Interrupted after ${finished.length} of ${rows.length} runs. Run again with --resume to go on.`;
  if (failed.length === 0) return undefined;
  const message = `${failed.length} of ${finished.length} runs failed; sweep.csv says why. The first: ${failed[0].error}`;
  // A corner of the plane in which the model blows up is a finding, unless the file expects something of every run.
  if (expects || failed.length === finished.length) return message;
  context.services.logger.warn(message);
  return undefined;
}

export async function runSweep(context: StudyContext, options: SweepOptions): Promise<StudyResult> {
  const { services, shard, signal } = context;
  const file = context.job(0, {}).description as Keys;
  const keys = Object.keys(options.over).map((name) => keyOf(name, context));
  const changesAt = (point: readonly Value[]): Record<string, Json> => ({
    study: (options.study as Json | undefined) ?? null,
    ...Object.fromEntries(keys.map((key, index) => [key, point[index]])),
  });
  const points = pointsOf(options, services.random.stream(context.problem.seed, SAMPLING_STREAM));
  // A misspelt key would fail every run alike, and is bad input.
  await context.vary(changesAt(points[0])).catch((error: unknown) => {
    if (!InputError.is(error) || /^Unknown|has no parameter/.test(error.message)) throw error;
  });

  const journal = await context.openJournal();
  const results = new Map(journal.entries.map(asResult).map((result) => [result.id, result]));
  const isMine = (id: number): boolean => !shard || id % shard.count === shard.index;
  const miniature = wantsMiniatures(options) && context.problem.output.writers.length > 0;
  const jobs: Job[] = points.flatMap((point, id) =>
    isMine(id) && !results.has(id) ? [{ ...context.job(id, changesAt(point)), miniature }] : [],
  );

  const work = { unknowns: 0, steps: 0, rejectedSteps: 0 };
  let delivered = 0;
  await services.jobs.run({
    jobs,
    signal,
    runHere: (job) => context.runJob(job),
    async deliver(result) {
      // What an interruption cut short has not failed, and is run again.
      if (signal?.aborted && result.status === "failed") return;
      results.set(result.id, result);
      work.unknowns = Math.max(work.unknowns, result.stats?.unknowns ?? 0);
      work.steps += result.stats?.steps ?? 0;
      work.rejectedSteps += result.stats?.rejectedSteps ?? 0;
      services.progress.update(++delivered / jobs.length, `${delivered} of ${jobs.length} runs`);
      await journal.add(result as unknown as Json);
    },
  });
  services.progress.finish();

  const rows = points.map((point, id) => ({ point, result: results.get(id) }));
  const failure = verdictOn(rows, context, Object.keys(file.expect ?? {}).length > 0);
  const failed = [...results.values()].filter(({ status }) => status === "failed").length;
  return {
    ...present(options, rows),
    failure,
    work,
    results: { runs: points.length, finished: results.size, failed, ranNow: delivered },
  };
}
