import {
  formatError,
  type FreeParameter,
  InputError,
  type LiveRun,
  type Outcome,
  type Pilot,
  type Problem,
} from "@morphogen/core";
import { isSteady } from "@morphogen/io/views";
import type { Arrival, Dab, Order, Tell } from "../messages.js";
import { Broadcast, coursesIn } from "./broadcast.js";
import { formulaOfDabs } from "./brush.js";
import { Mailbox } from "./mailbox.js";
import { outlineOf } from "./outline.js";

const FRAME_MILLISECONDS = 33;
/** Frames are spaced so that making them takes no more than this share of the time. */
const FRAME_SHARE = 0.05;
/** Likewise for the reports between output times, which may cost far more than a frame. */
const REPORT_SHARE = 0.03;
/** The curves of a well-mixed model are the whole picture, so they get up to this many points. */
const CURVE_POINTS = 2000;

/** Steers a run as the page asks, and shows it there. */
export class PagePilot implements Pilot {
  initial?: Float64Array;
  arrival?: Arrival;
  private readonly stopper = new AbortController();
  private readonly mailbox = new Mailbox();
  private readonly broadcast: Broadcast;
  private span = 0;
  /** When a well-mixed model next gives a point to its curves. */
  private pointDue = Infinity;
  private running = false;
  private stepsAsked = 0;
  private paceSeconds = 0;
  /** The model's time at some moment, from which the pace is kept. */
  private paceMark?: { readonly t: number; readonly clock: number };
  private parameters = new Map<string, number>();
  private dabs: Dab[] = [];
  private turnDue = 0;
  private frameDue = 0;
  private reportsDue = 0;
  /** The page has drawn the last frame. Until then it gets no other, so frames never queue. */
  private drawn = true;
  /** The state has changed since the last frame. */
  private unseen = true;

  constructor(private readonly tell: Tell) {
    this.broadcast = new Broadcast(tell);
  }

  get signal(): AbortSignal {
    return this.stopper.signal;
  }

  get idleSeconds(): number {
    return this.mailbox.idleSeconds;
  }

  receive(order: Order): void {
    if (order.kind === "run" || order.kind === "pause" || order.kind === "step") {
      this.running = order.kind === "run";
      this.stepsAsked = order.kind === "step" ? this.stepsAsked + 1 : 0;
      this.paceMark = undefined;
    } else if (order.kind === "pace") [this.paceSeconds, this.paceMark] = [order.seconds, undefined];
    else if (order.kind === "parameter") this.parameters.set(order.name, order.value);
    else if (order.kind === "paint") this.dabs.push(order.dab);
    else if (order.kind === "drawn") this.drawn = true;
    else if (order.kind === "stop") this.stopper.abort();
    this.mailbox.ring();
  }

  async begin(problem: Problem, parameters: readonly FreeParameter[]): Promise<boolean> {
    const outline = outlineOf(problem, parameters);
    this.span = problem.time ? problem.time.end - problem.time.start : 0;
    if (problem.domain.dimension === 0) this.pointDue = -Infinity;
    this.tell({ kind: "outline", outline });
    while (!outline.steerable && !this.running && !this.signal.aborted) await this.mailbox.wait();
    return outline.steerable;
  }

  isDue(t: number): boolean {
    return (
      !this.running ||
      t >= this.pointDue ||
      performance.now() > this.turnDue ||
      this.lead(t) > FRAME_MILLISECONDS
    );
  }

  async steer(run: LiveRun): Promise<void> {
    this.unseen = true;
    this.broadcast.takeRows(run.series);
    if (run.t >= this.pointDue) {
      this.broadcast.note({ t: run.t, courses: coursesIn(run.pieces()) });
      this.pointDue = run.t + this.span / CURVE_POINTS;
    }
    if (performance.now() > this.turnDue) await this.mailbox.collect();
    while (!this.signal.aborted) {
      this.applyChanges(run);
      if (this.running) this.paceMark ??= { t: run.t, clock: performance.now() };
      if (this.unseen && this.drawn && (!this.running || performance.now() >= this.frameDue)) this.show(run);
      const lead = this.running ? this.lead(run.t) : Infinity;
      if (lead <= 0) break;
      if (this.stepsAsked > 0) return void this.stepsAsked--;
      await this.mailbox.wait(lead);
    }
    if (performance.now() > this.turnDue) this.turnDue = performance.now() + FRAME_MILLISECONDS;
  }

  arrive(run: LiveRun): void {
    this.arrival = { t: run.t, span: this.span, state: run.state() };
  }

  showEnd(outcome: Outcome): void {
    const { final, series } = outcome;
    this.broadcast.takeRows(series);
    if (!final) return;
    this.broadcast.note({ t: final.t, courses: coursesIn(final.pieces) });
    this.broadcast.send(isSteady(outcome) ? undefined : final.t, final.pieces);
  }

  /** By how many milliseconds the run is ahead of its pace. */
  private lead(t: number): number {
    const { paceMark } = this;
    if (!paceMark || this.paceSeconds === 0) return 0;
    const lead =
      paceMark.clock + (1000 * this.paceSeconds * (t - paceMark.t)) / this.span - performance.now();
    // A run that has fallen behind does not rush to catch up.
    if (lead < -FRAME_MILLISECONDS) this.paceMark = { t, clock: performance.now() };
    return lead;
  }

  private applyChanges(run: LiveRun): void {
    const { parameters, dabs } = this;
    if (parameters.size === 0 && dabs.length === 0) return;
    [this.parameters, this.dabs, this.unseen] = [new Map<string, number>(), [], true];
    try {
      if (parameters.size > 0) run.setParameters(Object.fromEntries(parameters));
      for (const name of new Set(dabs.map(({ species }) => species)))
        run.add(name, formulaOfDabs(dabs.filter(({ species }) => species === name)));
    } catch (error) {
      if (!InputError.is(error)) throw error;
      this.tell({ kind: "refusal", message: formatError(error) });
    }
  }

  private show(run: LiveRun): void {
    const asked = performance.now();
    if (!this.running || asked >= this.reportsDue) {
      this.broadcast.note({ t: run.t, reports: run.reports() });
      this.reportsDue = asked + (performance.now() - asked) / REPORT_SHARE;
    }
    const began = performance.now();
    const pieces = run.pieces();
    this.broadcast.note({ t: run.t, courses: coursesIn(pieces) });
    this.broadcast.send(run.t, pieces);
    this.drawn = this.unseen = false;
    this.frameDue = began + Math.max(FRAME_MILLISECONDS, (performance.now() - began) / FRAME_SHARE);
  }
}
