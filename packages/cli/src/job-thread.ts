// The entry point of a worker thread.
import { runJob, type JobResult } from "@morphogen/core";
import { claim, type Offer } from "./engines/claims.js";
import { builtInPlugins } from "./library.js";

let previous: Promise<unknown> = Promise.resolve();

/** Takes offers one after another. It gives nothing for one that another thread has claimed meanwhile. */
export default function work(offer: Offer): Promise<JobResult | undefined> {
  const result = previous.then(() =>
    claim(offer) ? runJob(offer.job, { plugins: builtInPlugins }) : undefined,
  );
  previous = result;
  return result;
}
