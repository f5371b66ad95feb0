import { SolveError } from "../errors.js";

/** Short enough that Ctrl-C feels immediate, and long enough that yielding costs nothing. */
const SLICE_MILLISECONDS = 100;

/** Cuts long work into slices, between which the event loop runs. */
export class Slices {
  private end = performance.now() + SLICE_MILLISECONDS;

  get over(): boolean {
    return performance.now() > this.end;
  }

  async endIfOver(): Promise<void> {
    if (!this.over) return;
    await new Promise((resolve) => setTimeout(resolve));
    this.end = performance.now() + SLICE_MILLISECONDS;
  }
}

/** Lets the event loop run now and then, and ends the work once the study is cancelled. */
export class Pauses {
  private readonly slices = new Slices();

  constructor(
    private signal: AbortSignal | undefined,
    private readonly interruptionMessage: string,
  ) {}

  get interrupted(): boolean {
    return this.signal?.aborted ?? false;
  }

  async take(): Promise<void> {
    await this.slices.endIfOver();
    if (this.interrupted) throw new SolveError(this.interruptionMessage);
  }

  /** What follows saves the results, so it runs to its end. */
  ignoreInterruptions(): void {
    this.signal = undefined;
  }
}
