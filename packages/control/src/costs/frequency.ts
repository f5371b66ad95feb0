import {
  InputError,
  SolveError,
  type CostContext,
  type CostFunctional,
  type ReportValues,
} from "@morphogen/core";
import * as z from "zod";
import { fourierTransform } from "./fourier.js";
import { readMeasurements, signalOf, tableKeys, type Signal } from "./measurements.js";
import { evenTimes, resampled, spectralPeaks } from "./oscillation.js";

const SAMPLES_WITHOUT_DATA = 2048;
const FEWEST_SAMPLES = 8;

const options = z.strictObject({
  ...tableKeys,
  data: tableKeys.data.optional(),
  value: z.number().positive().optional().describe("The frequency itself, in place of data"),
  samples: z
    .number()
    .int()
    .min(FEWEST_SAMPLES)
    .max(1e6)
    .optional()
    .describe("At even times; by default as many as the data have"),
  resolution: z
    .enum(["fine", "bin"])
    .default("fine")
    .describe("bin takes the plain transform, whose frequencies change in steps"),
  peaks: z.number().int().positive().default(1).describe("How many of the strongest peaks are compared"),
});

type Options = z.output<typeof options>;

/** The even times at which both sides are sampled, and the data of each column. */
async function recordOf(
  context: CostContext,
  own: Options,
): Promise<{ times: number[]; signals?: Signal[] }> {
  const { data, value, samples, peaks } = own;
  const { time } = context.problem;
  if (!time) throw new InputError('A frequency needs a model with "time".');
  if ((data === undefined) === (value === undefined)) throw new InputError('Give either "data" or "value".');
  if (data === undefined) {
    const from = Math.max(time.start, own.after ?? -Infinity);
    if (from >= time.end) throw new InputError('"after" must come before the end of the run.');
    if (peaks > 1) throw new InputError('Several peaks need "data".');
    return { times: evenTimes(from, time.end, samples ?? SAMPLES_WITHOUT_DATA) };
  }
  const rows = await readMeasurements(context, { ...own, data });
  const signals = Object.keys(own.observe).map((_, column) => signalOf(rows, column));
  if (signals.some(({ times }) => new Set(times).size < FEWEST_SAMPLES))
    throw new InputError(`A frequency needs data at ${FEWEST_SAMPLES} times or more.`);
  return { times: evenTimes(rows[0].t, rows[rows.length - 1].t, samples ?? rows.length), signals };
}

/** The cost J_FFT of D'Autilia (2019), squared. */
export const frequency: CostFunctional<Options> = {
  name: "frequency",
  description: "The squared relative difference between the dominant frequencies of a run and of data",
  options,
  observes: ({ observe }) => observe,
  async create(context, own) {
    const { times, signals } = await recordOf(context, own);
    const names = Object.keys(own.observe);
    const transform = fourierTransform(context.system.arena, [times.length]);
    const duration = times.length * (times[1] - times[0]);
    const frequenciesIn = (values: readonly number[]): number[] | undefined =>
      spectralPeaks(values, transform, { peaks: own.peaks, fine: own.resolution === "fine" })?.map(
        (bin) => bin / duration,
      );

    const wanted = names.map((name, column) => {
      const found = signals ? frequenciesIn(resampled(signals[column], times)) : [own.value ?? NaN];
      if (!found)
        throw new InputError(`The column "${name}" does not oscillate through two periods or more.`);
      return found;
    });
    const ofModel = (observed: readonly ReportValues[], name: string): number[] => {
      const found = frequenciesIn(observed.map((values) => values[name]));
      if (!found)
        throw new SolveError(`In the model "${name}" does not oscillate through two periods or more.`);
      return found;
    };
    return {
      times,
      stepped: own.resolution === "bin",
      overall: (observed) =>
        names.flatMap((name, column) =>
          ofModel(observed, name).map((found, peak) => found / wanted[column][peak] - 1),
        ),
      compare: ({ observed }) => ({
        results: {
          frequencies: Object.fromEntries(
            names.map((name, column) => [
              name,
              { model: ofModel(observed, name)[0], data: wanted[column][0] },
            ]),
          ),
        },
      }),
    };
  },
};
