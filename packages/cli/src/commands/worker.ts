import { once } from "node:events";
import { InputError, runJob, type Files, type JobResult, type Plugin } from "@morphogen/core";
import { defaultPlugins } from "@morphogen/preset";
import { Worker } from "bullmq";
import type { Redis } from "ioredis";
import { addressOf, connect, fileKey, QUEUE, type QueuedJob } from "../engines/redis-connection.js";
import { nodePluginLoader } from "../services/plugin-loader.js";

export interface WorkerFlags {
  readonly redis: string;
  readonly plugin?: readonly string[];
  readonly lease: number;
}

/** A job that has outlived this many workers is failed, so that it cannot bring down every one. */
const MOST_DEATHS = 3;

/** Only what came with the job can be read, whatever path the model names. */
function carriedFiles(redis: Redis, hashes: QueuedJob["files"]): Files {
  return {
    resolve: (path) => path,
    async read(path) {
      const bytes = Object.hasOwn(hashes, path) && (await redis.getBuffer(fileKey(hashes[path])));
      if (!bytes) throw new InputError(`Cannot read ${path}: it did not come with the job.`);
      return new Uint8Array(bytes);
    },
  };
}

/** The job's own `plugins` are dropped: code comes from the operator alone. */
function serve({ job, files }: QueuedJob, redis: Redis, plugins: readonly Plugin[]): Promise<JobResult> {
  const description = Object.fromEntries(
    Object.entries(job.description ?? {}).filter(([key]) => key !== "plugins"),
  );
  return runJob(
    { id: job.id, miniature: job.miniature, description },
    { plugins, services: { files: carriedFiles(redis, files) } },
  );
}

export async function runWorker(flags: WorkerFlags): Promise<void> {
  const plugins = [...defaultPlugins];
  for (const name of flags.plugin ?? []) plugins.push(await nodePluginLoader.load(name));
  const redis = await connect(flags.redis);
  const lease = 1000 * flags.lease;
  const options = {
    connection: redis,
    lockDuration: lease,
    stalledInterval: lease,
    maxStalledCount: MOST_DEATHS,
  };
  const worker = new Worker<QueuedJob, JobResult>(QUEUE, ({ data }) => serve(data, redis, plugins), options);
  worker.on("active", ({ data }) => console.error(`Run ${Number(data.job.id)} started.`));
  worker.on("completed", ({ data }, { status }) => console.error(`Run ${Number(data.job.id)}: ${status}.`));
  worker.on("error", (error) => console.error(`warning: ${error.message}`));
  console.error(`Waiting for runs from ${addressOf(flags.redis)}. Ctrl-C stops after the present one.`);

  await Promise.race(["SIGINT", "SIGTERM"].map((signal) => once(process, signal)));
  await worker.close();
  redis.disconnect();
}
