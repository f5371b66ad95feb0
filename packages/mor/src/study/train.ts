import { blockOf, divideSpan, InputError } from "@morphogen/core";
import type {
  Problem,
  ReducerContext,
  Reduction,
  Step,
  StudyContext,
  System,
  Training,
} from "@morphogen/core";
import { combine, dot, maxNorm } from "@morphogen/linalg";
import type { ReduceOptions } from "./options.js";

const SNAPSHOTS_PER_RUN = 500;

export type Time = NonNullable<Problem["time"]>;
type Parameters = Readonly<Record<string, number>>;

/** A span of time with a reduction of its own. */
export interface Zone {
  readonly time: Time;
  readonly reduction: Reduction;
}

export interface Trained {
  readonly zones: readonly Zone[];
  readonly runs: readonly Parameters[];
  readonly seconds: { readonly training: number; readonly reference: number };
  /** The largest entry of any snapshot. */
  readonly largest: number;
}

export function combinations(train: ReduceOptions["train"]): Parameters[] {
  return Object.entries(train).reduce<Parameters[]>(
    (all, [name, values]) => all.flatMap((some) => values.map((value) => ({ ...some, [name]: value }))),
    [{}],
  );
}

/** Runs the full model at each set of parameters, and hands its snapshots to one training for each zone. */
export class Trainer {
  private readonly every: number;
  private referenceSeconds = 0;

  constructor(
    private readonly context: StudyContext,
    private readonly full: System,
    private readonly time: Time,
    private readonly options: ReduceOptions,
  ) {
    const steps = time.step === undefined ? 0 : divideSpan(time, time.step).whole;
    this.every = options.every ?? Math.max(1, Math.round(steps / SNAPSHOTS_PER_RUN));
  }

  async train(): Promise<Trained> {
    const { context, full, options } = this;
    const began = performance.now();
    const untrained = context.choose("reducers", options.reducer, ["reducer"]).contribution.untrained;
    const runs = untrained ? [] : combinations(options.train);
    const spans = await this.spans(runs);
    const trainings = await Promise.all(
      spans.map((time, index) => this.open(time, index < spans.length - 1)),
    );

    let largest = untrained ? Infinity : 0;
    for (const [index, parameters] of runs.entries()) {
      await this.runFull(parameters, (t, u) => {
        context.services.progress.update(
          (index + (t - this.time.start) / (this.time.end - this.time.start)) / runs.length,
          "training",
        );
        largest = Math.max(largest, maxNorm(u));
        // The snapshot at the cut belongs to both zones.
        const slack = 1e-9 * (this.time.step ?? 0);
        spans.forEach(
          ({ start, end }, zone) => t >= start - slack && t <= end + slack && trainings[zone].snapshot(t, u),
        );
      });
    }
    context.services.progress.finish();
    full.setParameters(context.problem.model.parameters);

    const zones: Zone[] = [];
    for (const [index, time] of spans.entries())
      zones.push({ time, reduction: await trainings[index].finish() });
    const reference = this.referenceSeconds;
    return {
      zones,
      runs,
      largest,
      seconds: { training: (performance.now() - began) / 1000 - reference, reference },
    };
  }

  private async runFull(
    parameters: Parameters,
    snapshot: Training["snapshot"],
    onStep?: (step: Step) => void,
  ): Promise<void> {
    const { context, full, time } = this;
    const model = {
      ...context.problem.model,
      parameters: { ...context.problem.model.parameters, ...parameters },
    };
    full.setParameters(model.parameters);
    let count = 0;
    const run = context.start(
      full,
      { ...context.problem, model },
      {
        onStep: (step) => {
          onStep?.(step);
          if (++count % this.every === 0) snapshot(step.t + step.dt, step.next);
        },
      },
    );
    snapshot(time.start, run.state);
    await run.advance(time.end);
    if (count % this.every !== 0) snapshot(run.t, run.state);
    run.dispose();
  }

  private async spans(runs: readonly Parameters[]): Promise<Time[]> {
    const { time, options } = this;
    if (options.split === false) return [time];
    const peak = (options.split !== true && options.split.at) || (await this.peakOfIncrement(runs[0] ?? {}));
    // Down to a time at which there is a snapshot.
    const spacing = (time.step ?? 0) * this.every;
    const cut = spacing > 0 ? time.start + Math.floor((peak - time.start) / spacing + 1e-9) * spacing : peak;
    if (!(cut > time.start && cut < time.end)) {
      throw new InputError(
        `The split would fall at t = ${cut}, which is not inside the run. Give split.at, or do not split.`,
        { path: ["study", "split"] },
      );
    }
    return [
      { ...time, end: cut },
      { ...time, start: cut },
    ];
  }

  /** When the first species changes fastest. It is known only afterwards, so it costs a run of its own. */
  private async peakOfIncrement(parameters: Parameters): Promise<number> {
    const [block] = this.full.blocks;
    const change = this.full.arena.vector(block.size);
    let peak = { rate: 0, t: this.time.start };
    await this.runFull(
      parameters,
      () => undefined,
      ({ t, dt, u, next }) => {
        combine(1 / dt, blockOf(next, block), -1 / dt, blockOf(u, block), change);
        const rate = dot(change, change);
        if (rate > peak.rate) peak = { rate, t };
      },
    );
    return peak.t;
  }

  private async open(time: Time, isEarly: boolean): Promise<Training> {
    const { context, full, options } = this;
    const { reducer, split } = options;
    const changes = isEarly && typeof split === "object" ? split.early : {};
    const slot = { ...(typeof reducer === "string" ? { type: reducer } : reducer), ...changes };
    const choice = context.choose(
      "reducers",
      slot,
      Object.keys(changes).length > 0 ? ["split", "early"] : ["reducer"],
    );
    const run: ReducerContext["run"] = async (system, initial, onStep) => {
      const began = performance.now();
      await context.start(system, { ...context.problem, time }, { initial, onStep }).advance(time.end);
      this.referenceSeconds += (performance.now() - began) / 1000;
    };
    return await choice.contribution.train(
      { system: full, arena: full.arena.child(), services: context.services, start: time.start, run },
      choice.options,
    );
  }
}
