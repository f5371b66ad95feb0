import type { Summary } from "@morphogen/core";
import { WORKER_URL } from "./bundled.js";
import type { Arrival, FileStore, News, Order, Outline } from "./messages.js";

/** A solve that has not stopped by itself after this long loses its worker. */
const PATIENCE_MILLISECONDS = 1500;

type Phase = "loading" | "paused" | "running" | "stopping" | "ended" | "broken";

/** It is only an expectation of the model file that has failed. */
export const hasMissed = ({ expectations = [] }: Summary): boolean => expectations.some(({ met }) => !met);

/** Drives the worker. One that is still busy is ended and replaced, so no solve can hold the page up. */
export class Runner {
  phase: Phase = "loading";
  /** How the run ended, in a word or two. */
  verdict = "";
  outline?: Outline;
  /** The last wish was to run, so an edited model starts by itself. */
  eager = false;
  private worker?: Worker;
  private arrival?: Arrival;
  private deadline?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly hear: (news: News) => void,
    private readonly onPhase: () => void,
  ) {}

  get canContinue(): boolean {
    return this.phase === "ended" && this.arrival !== undefined && this.outline?.extensible === true;
  }

  /** @param onward Goes on from where the last run ended, for as long again. */
  load(text: string, files: FileStore, onward: boolean): void {
    const from = onward ? this.arrival : undefined;
    if (this.phase !== "ended" && this.phase !== "broken") this.dismiss();
    this.arrival = undefined;
    this.worker ??= this.hire();
    this.send({ kind: "load", text, files, from });
    if (this.eager) this.send({ kind: "run" });
    this.enter(onward ? this.pace() : "loading");
  }

  send(order: Order): void {
    this.worker?.postMessage(order);
  }

  drive(kind: "run" | "pause" | "step"): void {
    this.eager = kind === "run";
    this.send({ kind });
    if (this.phase === "paused" || this.phase === "running") this.enter(this.pace());
  }

  /** Asks first, since a run that stops by itself still writes its results. */
  stop(): void {
    if (this.phase === "ended" || this.phase === "broken") return;
    const abandon = (): void => {
      this.dismiss();
      this.enter("ended", "Stopped");
    };
    this.eager = false;
    if (this.phase === "stopping" || this.phase === "loading") return abandon();
    this.send({ kind: "stop" });
    this.deadline = setTimeout(abandon, PATIENCE_MILLISECONDS);
    this.enter("stopping");
  }

  private pace(): Phase {
    return this.eager ? "running" : "paused";
  }

  private hire(): Worker {
    const worker = new Worker(WORKER_URL);
    worker.onmessage = ({ data }: MessageEvent<News>) => worker === this.worker && this.receive(data);
    worker.onerror = ({ message }) => {
      if (worker !== this.worker) return;
      this.dismiss();
      this.receive({
        kind: "fault",
        fault: { message: `The solver broke down: ${message ?? "it could not start"}.` },
      });
    };
    return worker;
  }

  private dismiss(): void {
    clearTimeout(this.deadline);
    this.worker?.terminate();
    this.worker = this.arrival = undefined;
  }

  private receive(news: News): void {
    if (news.kind === "outline") this.outline = news.outline;
    // A run is ready once its first state has been seen.
    const isReady = news.kind === "frame" || (news.kind === "outline" && !news.outline.steerable);
    if (isReady && this.phase === "loading") this.enter(this.pace());
    if (news.kind === "fault") this.enter("broken", "Error");
    if (news.kind === "done") {
      const failed = news.summary.status === "failed" && !hasMissed(news.summary);
      this.arrival = news.arrival;
      this.enter("ended", !failed ? "Finished" : this.phase === "stopping" ? "Stopped" : "Failed");
    }
    this.hear(news);
  }

  private enter(phase: Phase, verdict = ""): void {
    if (phase !== "stopping") clearTimeout(this.deadline);
    [this.phase, this.verdict] = [phase, verdict];
    this.onPhase();
  }
}
