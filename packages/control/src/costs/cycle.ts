import { InputError, SolveError, type CostFunctional, type ReportValues } from "@morphogen/core";
import * as z from "zod";
import { comparisonPlot, readMeasurements, signalOf, tableKeys, type Signal } from "./measurements.js";
import { normalisedData, normalisedModel } from "./normalise.js";
import { evenTimes, resampled, risingTimes } from "./oscillation.js";

const POINTS_PER_PERIOD = 100;
/** No column can have this name, since headers are trimmed. */
const CURVATURE = " curvature";

const options = z.strictObject({
  ...tableKeys,
  periods: z
    .number()
    .int()
    .positive()
    .max(1000)
    .default(3)
    .describe("How many of the last periods are compared"),
  samples: z.number().int().min(100).max(1e6).default(4000).describe("Of the run, at even times"),
  relaxation: z
    .tuple([z.string(), z.string()])
    .optional()
    .describe("Two species. A run is rejected unless the curvature of its cycle in their plane changes sign"),
});

/** The times of the last whole periods, in a fixed number of even steps. */
function lastPeriods(signal: Signal, periods: number): number[] | undefined {
  const rises = risingTimes(signal).slice(-1 - periods);
  return rises.length > periods
    ? evenTimes(rises[0], rises[periods], periods * POINTS_PER_PERIOD)
    : undefined;
}

/** The shape of an oscillation, apart from its period, phase, offset and size (D'Autilia, 2019). */
export const cycle: CostFunctional<z.output<typeof options>> = {
  name: "cycle",
  description: "The squared difference in shape between the last periods of a run and of data",
  options,
  observes: ({ observe, relaxation }) => ({
    ...observe,
    ...(relaxation && { [CURVATURE]: `curvature(${relaxation.join(", ")})` }),
  }),
  async create(context, own) {
    const { periods, relaxation } = own;
    const { time } = context.problem;
    if (!time) throw new InputError('A cycle needs a model with "time".');
    // Time is rescaled, so the data need not lie within the run.
    const unbounded = { ...context.problem, time: { ...time, start: -Infinity, end: Infinity } };
    const rows = await readMeasurements({ ...context, problem: unbounded }, { ...own, after: undefined });
    const from = Math.max(time.start, own.after ?? -Infinity);
    if (from >= time.end) throw new InputError('"after" must come before the end of the run.');
    const times = evenTimes(from, time.end, own.samples);
    const phases = evenTimes(0, periods, periods * POINTS_PER_PERIOD);

    const columns = Object.keys(own.observe).map((name, column) => {
      const signal = signalOf(rows, column);
      const window = lastPeriods(signal, periods);
      if (!window) throw new InputError(`The column "${name}" has fewer than ${periods} whole periods.`);
      return { name, data: normalisedData(resampled(signal, window), "range", name) };
    });
    const shapeOf = (observed: readonly ReportValues[], name: string): readonly number[] => {
      const signal = { times, values: observed.map((values) => values[name]) };
      const window = lastPeriods(signal, periods);
      if (!window) throw new SolveError(`In the model "${name}" has fewer than ${periods} whole periods.`);
      const bends = observed.flatMap((values, j) =>
        relaxation && times[j] >= window[0] ? [values[CURVATURE]] : [],
      );
      if (relaxation && !(bends.some((bend) => bend > 0) && bends.some((bend) => bend < 0)))
        throw new SolveError(
          "The curvature of the cycle keeps its sign, so this is no relaxation oscillation.",
        );
      return normalisedModel(resampled(signal, window), "range", name);
    };
    return {
      times,
      overall: (observed) =>
        columns.flatMap(({ name, data }) => shapeOf(observed, name).map((value, i) => value - data[i])),
      compare: ({ observed }) => ({
        plots: columns.map(({ name, data }) =>
          comparisonPlot(
            `${name}-cycle`,
            { times: phases, values: shapeOf(observed, name) },
            { times: phases, values: data },
            "periods",
          ),
        ),
      }),
    };
  },
};
