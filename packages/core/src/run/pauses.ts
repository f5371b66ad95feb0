import { SolveError } from "../errors.js";

const SLICE_MILLISECONDS = 100;

/** Lets the event loop run now and then, and ends the work once the study is cancelled. */
export class Pauses {
  private due = performance.now() + SLICE_MILLISECONDS;

  constructor(
    private signal: AbortSignal | undefined,
    private readonly interruptionMessage: string,
  ) {}

  get interrupted(): boolean {
    return this.signal?.aborted ?? false;
  }

  async take(): Promise<void> {
    if (performance.now() > this.due) {
      await new Promise((resolve) => setTimeout(resolve));
      this.due = performance.now() + SLICE_MILLISECONDS;
    }
    if (this.interrupted) throw new SolveError(this.interruptionMessage);
  }

  /** What follows saves the results, so it runs to its end. */
  ignoreInterruptions(): void {
    this.signal = undefined;
  }
}
