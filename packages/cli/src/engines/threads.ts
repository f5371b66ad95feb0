import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setImmediate as letMessagesIn } from "node:timers/promises";
import { runJob, type JobBatch, type JobEngine, type JobResult, type Plugin } from "@morphogen/core";
import { installation } from "../installation.js";
import { claim, offerOf, type Offer } from "./claims.js";

/** This thread is busy too, and answers late. So each worker holds its next job while it runs one. */
const JOBS_IN_HAND = 2;

/** This thread works beside the others. It is already warm, whereas each of them must load and compile all code again. */
async function runShared(batch: JobBatch, workers: number, plugins: readonly Plugin[]): Promise<void> {
  const { Piscina } = await import("piscina");
  const pool = new Piscina<Offer, JobResult | undefined>({
    filename: join(installation().folder, "dist", "job-thread.js"),
    minThreads: workers,
    maxThreads: workers,
    concurrentTasksPerWorker: JOBS_IN_HAND,
  });
  const ended = new AbortController();
  const signal = AbortSignal.any([ended.signal, ...(batch.signal ? [batch.signal] : [])]);
  const waiting = batch.jobs.toReversed();
  const offered = new Set<Offer>();
  let undelivered = waiting.length;

  async function deliver(result: JobResult | undefined): Promise<void> {
    if (!result || ended.signal.aborted) return;
    await batch.deliver(result);
    if (--undelivered === 0) ended.abort();
  }

  async function feedWorker(): Promise<void> {
    for (let job = waiting.pop(); job && !signal.aborted; job = waiting.pop()) {
      const offer = offerOf(job);
      offered.add(offer);
      await deliver(await pool.run(offer).finally(() => offered.delete(offer)));
    }
  }

  async function workHere(): Promise<void> {
    while (!signal.aborted) {
      const job = waiting.pop() ?? [...offered].findLast(claim)?.job;
      if (!job) return;
      await deliver(await runJob(job, { plugins, signal }));
      await letMessagesIn();
    }
  }

  const over = new Promise((resolve, reject) => {
    signal.addEventListener("abort", resolve);
    // This stays to the last: the pool also takes an answer that arrives as it closes for an error.
    pool.on("error", reject);
  });
  const here = workHere();
  try {
    await Promise.race([
      over,
      Promise.all([here, ...Array.from({ length: JOBS_IN_HAND * workers }, feedWorker)]),
    ]);
  } finally {
    ended.abort();
    await Promise.allSettled([here, pool.destroy()]);
  }
}

/**
 * Threads that run one job each at a time. A single job or a single thread needs no worker.
 * @param plugins Those that a worker thread has too.
 */
export function threadEngine(plugins: readonly Plugin[], threads = availableParallelism()): JobEngine {
  return {
    async run(batch) {
      const count = Math.min(threads, batch.jobs.length);
      if (count > 1) return runShared(batch, count - 1, plugins);
      for (const job of batch.jobs) {
        if (batch.signal?.aborted) return;
        await batch.deliver(await batch.runHere(job));
        await letMessagesIn();
      }
    },
  };
}
