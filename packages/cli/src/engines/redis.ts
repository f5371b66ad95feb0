import { createHash, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import {
  check,
  InputError,
  SolveError,
  type Files,
  type Job,
  type JobBatch,
  type JobEngine,
  type JobResult,
  type Logger,
  type ModelFile,
  type Plugin,
} from "@morphogen/core";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { nodeFiles } from "../services/files.js";
import { addressOf, connect, fileKey, QUEUE, type QueuedJob } from "./redis-connection.js";

const POLL_MILLISECONDS = 100;
/** Jobs in the queue at a time, so that polling stays cheap and a dead coordinator leaves little behind. */
const WINDOW = 500;
const FILE_SECONDS = 7 * 24 * 3600;
const OUTAGE_MILLISECONDS = 30_000;

interface RedisOptions {
  readonly url: string;
  readonly plugins: readonly Plugin[];
  readonly logger: Logger;
}

/** Finds the files that jobs read, by checking one job for each set of texts in them, and stores those in Redis. */
function filePublisher(redis: Redis, plugins: readonly Plugin[]): (job: Job) => Promise<QueuedJob["files"]> {
  const known = new Map<string, QueuedJob["files"]>();
  return async ({ description, file }) => {
    const texts = JSON.stringify(description, (_, value: unknown) => (typeof value === "number" ? 0 : value));
    const earlier = known.get(texts);
    if (earlier) return earlier;
    const hashes: Record<string, string> = {};
    const files: Files = {
      resolve: (path) => path,
      async read(path) {
        const bytes = await nodeFiles.read(nodeFiles.resolve(path, file));
        hashes[path] = createHash("sha256").update(bytes).digest("hex");
        await redis.set(fileKey(hashes[path]), Buffer.from(bytes), "EX", FILE_SECONDS);
        return bytes;
      },
    };
    const isSound = await check(
      { description: description as ModelFile, file },
      { plugins, services: { files } },
    ).then(
      () => true,
      (error: unknown) => (InputError.is(error) ? false : Promise.reject(error as Error)),
    );
    if (isSound) known.set(texts, hashes);
    return hashes;
  };
}

async function drive(
  batch: JobBatch,
  queue: Queue<QueuedJob, JobResult>,
  filesOf: ReturnType<typeof filePublisher>,
): Promise<void> {
  const name = randomUUID();
  const waiting = [...batch.jobs].reverse();
  const queued = new Map<string, Job>();
  while ((waiting.length > 0 || queued.size > 0) && !batch.signal?.aborted) {
    for (let job = queued.size < WINDOW && waiting.pop(); job; job = queued.size < WINDOW && waiting.pop()) {
      const jobId = `${name}-${job.id}`;
      // No path of this machine travels with a job.
      const sent = { job: { ...job, file: undefined }, files: await filesOf(job) };
      await queue.add("run", sent, {
        jobId,
        removeOnComplete: { age: FILE_SECONDS },
        removeOnFail: { age: FILE_SECONDS },
      });
      queued.set(jobId, job);
    }
    for (const jobId of await queue.getRanges(["completed", "failed"], 0, -1)) {
      const job = queued.get(jobId);
      const entry = job && (await queue.getJob(jobId));
      if (!job || !entry) continue;
      // Leaving `queued` is what makes a result count once, however often a worker has died on it.
      queued.delete(jobId);
      const lost: JobResult = {
        id: job.id,
        status: "failed",
        error: `The worker failed: ${entry.failedReason}`,
        reports: {},
        warnings: [],
      };
      await batch.deliver(entry.returnvalue ? { ...entry.returnvalue, id: job.id } : lost);
      await queue.remove(jobId);
    }
    if (queued.size > 0) await sleep(POLL_MILLISECONDS);
  }
  for (const jobId of queued.keys()) await queue.remove(jobId);
}

/** Rejects once the connection has been down for too long. */
function outage(redis: Redis, address: string): Promise<never> {
  return new Promise((_, reject) => {
    let timer: NodeJS.Timeout | undefined;
    const lost = new SolveError(
      `The connection to Redis at ${address} was lost. Finished runs are kept; go on with --resume.`,
    );
    redis.on("close", () => (timer ??= setTimeout(reject, OUTAGE_MILLISECONDS, lost).unref()));
    redis.on("ready", () => (timer = void clearTimeout(timer)));
  });
}

/** A BullMQ queue that `morphogen worker` serves. It connects at once, so that a wrong address disturbs no results. */
export async function redisEngine({
  url,
  plugins,
  logger,
}: RedisOptions): Promise<JobEngine & { close(): void }> {
  const redis = await connect(url);
  return {
    async run(batch) {
      const queue = new Queue<QueuedJob, JobResult>(QUEUE, { connection: redis });
      queue.on("error", () => undefined);
      logger.info(
        `Sending ${batch.jobs.length} runs to ${addressOf(url)}. They wait there for "morphogen worker".`,
      );
      await Promise.race([drive(batch, queue, filePublisher(redis, plugins)), outage(redis, addressOf(url))]);
    },
    close: () => redis.disconnect(),
  };
}
