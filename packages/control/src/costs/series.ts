import type { CostFunctional, CostTerm, ReportValues } from "@morphogen/core";
import * as z from "zod";
import { comparisonPlot, readMeasurements, signalOf, tableKeys, type Measurement } from "./measurements.js";
import { normalisedData, normalisedModel, type Normalisation } from "./normalise.js";

const options = z.strictObject({
  ...tableKeys,
  weights: z
    .record(z.string(), z.union([z.number().min(0), z.strictObject({ deviation: z.string() })]))
    .default({})
    .describe(
      "Column → a factor on its squares, or { deviation: COLUMN } to divide by a column of standard deviations",
    ),
  normalise: z
    .enum(["none", "range", "variance"])
    .default("none")
    .describe(
      "For data of unknown scale: range maps both sides to [0, 1], and variance to mean 0 and variance 1",
    ),
});

function seriesTerm(names: readonly string[], rows: readonly Measurement[], rule: Normalisation): CostTerm {
  const columns = names.map((name, column) => {
    const { times, values } = signalOf(rows, column);
    const present = [...rows.keys()].filter((row) => !Number.isNaN(rows[row].values[column]));
    return {
      name,
      data: { times, values: normalisedData(values, rule, name) },
      factors: present.map((row) => rows[row].factors[column]),
      model: (observed: readonly ReportValues[]) =>
        normalisedModel(
          present.map((row) => observed[row][name]),
          rule,
          name,
        ),
    };
  });
  const shared: CostTerm = {
    times: rows.map(({ t }) => t),
    compare: ({ observed }) => ({
      plots: columns.map(({ name, data, model }) =>
        comparisonPlot(name, { ...data, values: model(observed) }, data),
      ),
    }),
  };
  if (rule !== "none") {
    return {
      ...shared,
      overall: (observed) =>
        columns.flatMap(({ data, factors, model }) =>
          model(observed).flatMap((value, i) =>
            factors[i] > 0 ? [factors[i] * (value - data.values[i])] : [],
          ),
        ),
    };
  }
  return {
    ...shared,
    observesOnly: true,
    residuals({ observed }, index) {
      const { values, factors } = rows[index];
      return names.flatMap((name, column) =>
        factors[column] > 0 ? [factors[column] * (observed[name] - values[column])] : [],
      );
    },
  };
}

export const series: CostFunctional<z.output<typeof options>> = {
  name: "series",
  description: "The sum of squared differences between the columns of a table and formulas of the run",
  options,
  observes: ({ observe }) => observe,
  create: async (context, own) =>
    seriesTerm(Object.keys(own.observe), await readMeasurements(context, own), own.normalise),
};
