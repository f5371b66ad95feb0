import { SILENCE } from "../container/default-services.js";
import { createScope } from "../container/scope.js";
import type { Job, JobResult } from "../contracts/index.js";
import { InputError } from "../errors.js";
import type { ModelFile } from "../schema/model-file.js";
import { formatError } from "../source/format-error.js";
import { execute, type ExecuteOptions } from "./execute.js";

const NO_PROGRESS = { update(): void {}, finish(): void {} };

/** Runs a job quietly and writes nothing. Every engine ends here, which is why they agree. */
export async function runJob(
  { id, description, file, miniature }: Job,
  options: Pick<ExecuteOptions, "plugins" | "services" | "signal">,
): Promise<JobResult> {
  const quiet = { ...options, services: { ...options.services, logger: SILENCE, progress: NO_PROGRESS } };
  try {
    const { summary, final } = await execute({ description: description as ModelFile, file }, quiet);
    const { status, error, reports, results, warnings, stats } = summary;
    const painter =
      miniature && status === "ok"
        ? createScope(quiet)
            .list("writers")
            .find((writer) => "miniature" in writer)
        : undefined;
    return {
      id,
      status,
      error,
      reports,
      results,
      warnings,
      stats,
      miniature: final && (await painter?.miniature?.(final)),
    };
  } catch (error) {
    if (!InputError.is(error)) throw error;
    return { id, status: "failed", error: formatError(error), reports: {}, warnings: [] };
  }
}
