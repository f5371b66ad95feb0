import type { Json } from "./contribution.js";
import type { Miniature, Summary } from "./output.js";

/** One whole run, as data that can be sent to another thread or machine. */
export interface Job {
  /** Unique within a study. */
  readonly id: number;
  /** A model file's contents. */
  readonly description: Json;
  /** What its paths are relative to. */
  readonly file?: string;
  /** Asks for a small picture of the last state. */
  readonly miniature?: boolean;
}

/** Bad input in one job is its failure, and no exception. */
export type JobResult = Pick<Summary, "status" | "error" | "reports" | "results" | "warnings"> & {
  readonly id: number;
  readonly stats?: Summary["stats"];
  readonly miniature?: Miniature;
};

export interface JobBatch {
  readonly jobs: readonly Job[];
  readonly signal?: AbortSignal;
  /** Runs a job in this thread, with the plugins and services of this run. */
  runHere(job: Job): Promise<JobResult>;
  /** Takes each result exactly once, in any order. */
  deliver(result: JobResult): Promise<void>;
}

/** Decides where jobs run. Their results must not depend on that. */
export interface JobEngine {
  /** Resolves when every job is delivered, or soon after the signal is aborted. */
  run(batch: JobBatch): Promise<void>;
}

/** What a long study has finished, kept in the result folder so that `--resume` need not do it again. */
export interface Journal {
  readonly entries: readonly Json[];
  add(entry: Json): Promise<void>;
}
