// The entry point of a worker thread.
import { runJob, type Job, type JobResult } from "@morphogen/core";
import { builtInPlugins } from "./library.js";

export default function work(job: Job): Promise<JobResult> {
  return runJob(job, { plugins: builtInPlugins });
}
