import type { Job } from "@morphogen/core";

/** A job that is sent ahead to a thread. Whoever is free first claims it, so none waits behind a long one. */
export interface Offer {
  readonly job: Job;
  /** In shared memory; 0 until the job is claimed. */
  readonly flag: Int32Array;
}

export function offerOf(job: Job): Offer {
  return { job, flag: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) };
}

/** It succeeds once for each offer, on whichever thread. */
export function claim({ flag }: Offer): boolean {
  return Atomics.exchange(flag, 0, 1) === 0;
}
