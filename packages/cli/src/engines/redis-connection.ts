import { InputError, type Job } from "@morphogen/core";
import { Redis } from "ioredis";

export const QUEUE = "morphogen";
const CONNECT_MILLISECONDS = 3000;

/** A job as it lies in the queue. Its files are stored once, each under the hash of its contents. */
export interface QueuedJob {
  readonly job: Job;
  /** A path as the model gives it → its hash. */
  readonly files: Readonly<Record<string, string>>;
}

export function fileKey(hash: string): string {
  return `${QUEUE}:file:${hash}`;
}

/** The address without its user and password, which is all that any message may show. */
export function addressOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !["redis:", "rediss:"].includes(parsed.protocol))
    throw new InputError("--redis takes an address such as redis://HOST:6379.");
  return `${parsed.protocol}//${parsed.host}`;
}

/** Connects, or refuses within seconds. A connection that is lost later is made again. */
export async function connect(url: string): Promise<Redis> {
  const address = addressOf(url);
  // In the environment, a password stays out of the list of processes.
  const password = process.env.MORPHOGEN_REDIS_PASSWORD;
  const redis = new Redis(url, {
    password,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    connectTimeout: CONNECT_MILLISECONDS,
  });
  let reason = "there is no answer";
  // The error of a failed login holds the password among its arguments, so only its message is kept.
  redis.on("error", (error: Error) => (reason = error.message || reason));
  const timeout = new Promise((_, reject) => setTimeout(reject, CONNECT_MILLISECONDS, new Error()).unref());
  try {
    await Promise.race([redis.connect().then(() => redis.ping()), timeout]);
    return redis;
  } catch {
    redis.disconnect();
    throw new InputError(`Cannot reach Redis at ${address}: ${reason}. Check the address and the password.`);
  }
}
