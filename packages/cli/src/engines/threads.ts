import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { Job, JobEngine, JobResult } from "@morphogen/core";
import { installation } from "../installation.js";

/** Worker threads, one job each at a time. A single job or a single thread needs none. */
export function threadEngine(threads = availableParallelism()): JobEngine {
  return {
    async run(batch) {
      const { jobs, signal } = batch;
      const count = Math.min(threads, jobs.length);
      const { Piscina } = count > 1 ? await import("piscina") : { Piscina: undefined };
      const filename = join(installation().folder, "dist", "job-thread.js");
      const pool = Piscina && new Piscina<Job, JobResult>({ filename, minThreads: count, maxThreads: count });
      const waiting = [...jobs].reverse();

      async function work(): Promise<void> {
        for (let job = waiting.pop(); job && !signal?.aborted; job = waiting.pop()) {
          await batch.deliver(await (pool ? pool.run(job, { signal }) : batch.runHere(job)));
        }
      }

      try {
        await Promise.all(Array.from({ length: count }, work));
      } catch (error) {
        if (!signal?.aborted) throw error;
      } finally {
        await pool?.destroy();
      }
    },
  };
}
