import {
  outputTimes,
  SolveError,
  type Json,
  type Plot,
  type StudyContext,
  type StudyResult,
  type System,
} from "@morphogen/core";
import type { Vector } from "@morphogen/wasm";
import { encodeReducedModel, SAVED_FILE, warnOutsideTraining, type TrainedRanges } from "../saved-model.js";
import type { ReduceOptions } from "./options.js";
import { predict, relativeGaps, type Prediction } from "./predict.js";
import { Trainer, type Time, type Trained } from "./train.js";

/** The other sizes that are run, as multiples of the one that was asked for. */
const SMALLER_SCALES = [0.25, 0.5, 0.75];
const YARDSTICK_SCALE = 1.5;
const LARGE_ERROR = 1e-2;

function rangesOf({ runs }: Trained, own: Readonly<Record<string, number>>): TrainedRanges {
  const valuesOf = (name: string): number[] => runs.map((run) => ({ ...own, ...run })[name]);
  return Object.fromEntries(
    (runs.length > 0 ? Object.keys(own) : []).map((name) => [
      name,
      [Math.min(...valuesOf(name)), Math.max(...valuesOf(name))],
    ]),
  );
}

function singularValuePlots({ zones }: Trained): Plot[] {
  const curves = zones.flatMap(({ reduction }, zone) =>
    Object.entries(reduction.singularValues).map(([name, y]) => ({
      label: zones.length > 1 ? `${name}, ${zone === 0 ? "early" : "late"}` : name,
      x: y.map((_, index) => index + 1),
      y,
    })),
  );
  const axes = { x: { label: "mode" }, y: { label: "singular value", logarithmic: true } };
  return curves.length > 0
    ? [{ name: "singular-values", title: "Singular values of the snapshots", ...axes, curves }]
    : [];
}

/** Reduced runs of several sizes, and how far each is from a yardstick. */
class Comparison {
  private readonly states: readonly [Vector, Vector];

  constructor(
    private readonly full: System,
    private readonly outputs: number,
  ) {
    this.states = [full.arena.vector(full.size), full.arena.vector(full.size)];
  }

  /** The largest gap over the species and the output times. */
  worst(run: Prediction, other: Prediction): number {
    const [u, reference] = this.states;
    const gaps = Array.from({ length: this.outputs }, (_, output) => {
      other.lift(output, reference);
      run.lift(output, u);
      return Object.values(relativeGaps(this.full, u, reference));
    });
    return Math.max(...gaps.flat());
  }

  atEnd(run: Prediction, reference: Vector): Record<string, number> {
    run.lift(this.outputs - 1, this.states[0]);
    return relativeGaps(this.full, this.states[0], reference);
  }
}

async function runSizes(
  context: StudyContext,
  full: System,
  trained: Trained,
  times: readonly number[],
): Promise<{ main: Prediction; all: Prediction[] }> {
  const isDivergence = (error: unknown): error is SolveError =>
    SolveError.is(error) && !context.signal?.aborted;
  const runAt = async (scales: readonly number[]): Promise<Prediction[]> => {
    const runs: Prediction[] = [];
    for (const scale of scales) {
      try {
        runs.push(await predict(context, full, trained, times, scale));
      } catch (error) {
        // A run of another size that diverges only leaves a hole in the comparison.
        if (!isDivergence(error)) throw error;
      }
    }
    return runs;
  };

  // The smaller runs go first, so that the main one is timed on compiled code, as the full one is after training.
  const smaller = await runAt(SMALLER_SCALES);
  const main = await predict(context, full, trained, times, 1).catch((error: unknown) => {
    if (!isDivergence(error)) throw error;
    throw new SolveError(
      `The reduced model diverges. ${error.message} Train nearer to these parameters, change the rank, or oversample more.`,
    );
  });
  const larger = await runAt([YARDSTICK_SCALE]);
  const all = [...smaller, main, ...larger].filter(
    (run, index, runs) =>
      run === main || (run.unknowns !== main.unknowns && run.unknowns !== runs[index - 1]?.unknowns),
  );
  return { main, all };
}

async function runFull(
  context: StudyContext,
  full: System,
  time: Time,
): Promise<{ state: Vector; seconds: number }> {
  const run = context.start(full);
  const began = performance.now();
  await run.advance(time.end);
  return { state: run.state, seconds: (performance.now() - began) / 1000 };
}

export async function reduce(
  context: StudyContext,
  time: Time,
  options: ReduceOptions,
): Promise<StudyResult> {
  const { problem, services } = context;
  const { contribution: reducer } = context.choose("reducers", options.reducer, ["reducer"]);
  const full = await context.discretise();
  const trained = await new Trainer(context, full, time, options).train();
  const ranges = rangesOf(trained, problem.model.parameters);
  warnOutsideTraining(ranges, problem.model.parameters, services.logger);

  const times = outputTimes(problem, time);
  const { main, all } = await runSizes(context, full, trained, times);
  services.logger.info(`reduced model: ${main.description}`);
  const comparison = new Comparison(full, times.length);
  // With no larger run to be had, the next smaller one gives a cautious estimate.
  const yardstick = all.findLast((run) => run !== main);
  const estimate = yardstick ? comparison.worst(main, yardstick) : NaN;
  if (!(estimate <= LARGE_ERROR)) {
    const size = yardstick ? `is estimated at ${estimate.toPrecision(2)}` : "could not be estimated";
    services.logger.warn(
      `The relative error of the reduced model ${size}. Raise the rank, or measure it with validate: true.`,
    );
  }

  const truth = options.validate ? await runFull(context, full, time) : undefined;
  const errors = truth && comparison.atEnd(main, truth.state);
  const u = full.arena.vector(full.size);
  for (const [output, t] of times.entries()) {
    main.lift(output, u);
    await context.record(full, t, u, {
      estimate,
      ...(errors && { error: Math.max(...Object.values(errors)) }),
    });
  }

  const largest = all[all.length - 1];
  const compared = truth ? all : all.slice(0, -1);
  const gaps = compared.map((run) =>
    truth ? Math.max(...Object.values(comparison.atEnd(run, truth.state))) : comparison.worst(run, largest),
  );
  const curve = {
    label: truth ? "against the full model" : `against rank ${largest.rank}`,
    x: compared.map(({ rank }) => rank),
    y: gaps,
  };
  const axes = { x: { label: "rank" }, y: { label: "relative error", logarithmic: true } };
  const snapshot = trained.zones.length === 1 ? trained.zones[0].reduction.save?.() : undefined;
  const results: Record<string, Json> = {
    kind: reducer.replay ? "replay" : "prediction",
    rank: main.rank,
    estimate,
    ...(errors && { errors }),
    ...(trained.zones.length > 1 && { split: trained.zones[0].time.end }),
    seconds: { ...trained.seconds, ...main.seconds, ...(truth && { full: truth.seconds }) },
  };
  return {
    results,
    plots: [
      ...singularValuePlots(trained),
      { name: "error-by-rank", title: "Error against rank", ...axes, curves: [curve] },
    ],
    files: snapshot && {
      [SAVED_FILE]: encodeReducedModel(problem, full, { reducer: reducer.name, ranges, snapshot }),
    },
  };
}
