import { SolveError } from "@morphogen/core";

const SLICE_MILLISECONDS = 100;

/** Lets the event loop run now and then, and ends the work once the study is cancelled. */
export class Pauses {
  private due = performance.now() + SLICE_MILLISECONDS;

  constructor(private signal?: AbortSignal) {}

  get interrupted(): boolean {
    return this.signal?.aborted ?? false;
  }

  async take(): Promise<void> {
    if (performance.now() > this.due) {
      await new Promise((resolve) => setTimeout(resolve));
      this.due = performance.now() + SLICE_MILLISECONDS;
    }
    if (this.interrupted) throw new SolveError("Interrupted before the search for the controls began.");
  }

  /** What follows saves the results, so it runs to its end. */
  ignoreInterruptions(): void {
    this.signal = undefined;
  }
}
