import { SolveError } from "@morphogen/core";

const SLICE_MILLISECONDS = 100;

/** Lets the event loop run now and then, and throws once the study is cancelled. */
export function pauses(signal?: AbortSignal): () => Promise<void> {
  let due = performance.now() + SLICE_MILLISECONDS;
  return async () => {
    if (performance.now() > due) {
      await new Promise((resolve) => setTimeout(resolve));
      due = performance.now() + SLICE_MILLISECONDS;
    }
    if (signal?.aborted) throw new SolveError("Interrupted before the search for the controls had ended.");
  };
}
