import { brief, InputError, type CostFunctional, type Plot } from "@morphogen/core";
import * as z from "zod";

const options = z.strictObject({
  data: z.string().describe("A table with a header: CSV in any dialect, or .xlsx"),
  time: z.string().optional().describe("The column of times; not for a steady problem"),
  observe: z
    .record(z.string(), z.union([z.string(), z.number()]))
    .describe("Column → the formula, as under report, that it measures"),
  weights: z
    .record(z.string(), z.union([z.number().min(0), z.strictObject({ deviation: z.string() })]))
    .default({})
    .describe(
      "Column → a factor on its squares, or { deviation: COLUMN } to divide by a column of standard deviations",
    ),
});

/** One row of the data. A gap has the factor 0. */
interface Measurement {
  readonly t: number;
  readonly values: readonly number[];
  readonly factors: readonly number[];
}

function comparison(
  name: string,
  column: number,
  rows: readonly Measurement[],
  model: readonly number[],
): Plot {
  const measured = rows.filter(({ values }) => !Number.isNaN(values[column]));
  return {
    name: `fit-${name}`,
    title: name,
    x: { label: "t" },
    y: { label: "" },
    curves: [
      { label: "model", x: rows.map(({ t }) => t), y: model },
      {
        label: "data",
        x: measured.map(({ t }) => t),
        y: measured.map(({ values }) => values[column]),
        style: "points",
      },
    ],
  };
}

export const series: CostFunctional<z.output<typeof options>> = {
  name: "series",
  description: "The sum of squared differences between the columns of a table and formulas of the run",
  options,
  observes: ({ observe }) => observe,
  async create(context, { data, time, observe, weights }) {
    const { problem, services, path } = context;
    const names = Object.keys(observe);
    const stray = Object.keys(weights).find((name) => !names.includes(name));
    if (stray)
      throw new InputError(`"${stray}" has a weight, but is not under "observe".`, {
        path: [...path, "weights", stray],
      });
    if ((time === undefined) !== (problem.time === undefined)) {
      throw new InputError(
        problem.time
          ? 'Name the column of times under "time".'
          : 'A steady problem has no column of times. Remove "time" here.',
      );
    }
    const deviations = Object.values(weights).flatMap((weight) =>
      typeof weight === "object" ? [weight.deviation] : [],
    );
    const wanted = [...names, ...deviations, ...(time === undefined ? [] : [time])];
    const file = context.resolvePath(data);
    const { lines, columns } = await services.tables.readColumns(
      await services.files.read(file),
      file,
      wanted,
    );
    const { start = 0, end = 0 } = problem.time ?? {};

    const rows = lines.flatMap((line, row): Measurement[] => {
      const cell = (name: string): number => columns[wanted.indexOf(name)][row];
      const refusal = (message: string): InputError => new InputError(message, { place: { file, line } });
      const [t, values] = [time === undefined ? 0 : cell(time), names.map(cell)];
      if (values.every(Number.isNaN)) return [];
      if (Number.isNaN(t)) throw refusal("This row has values, but no time.");
      if (t < start || t > end)
        throw refusal(
          `The time ${brief(t)} lies outside the run, from ${start} to ${end}. Change "time" in the model.`,
        );
      const factors = names.map((name, column) => {
        const weight = Object.hasOwn(weights, name) ? weights[name] : 1;
        if (Number.isNaN(values[column])) return 0;
        if (typeof weight === "number") return Math.sqrt(weight);
        if (!(cell(weight.deviation) > 0))
          throw refusal(`The deviation in "${weight.deviation}" must be a positive number.`);
        return 1 / cell(weight.deviation);
      });
      return [{ t, values, factors }];
    });
    const empty = names.find((_, column) => rows.every(({ values }) => Number.isNaN(values[column])));
    if (empty !== undefined)
      throw new InputError(`The column "${empty}" has no values.`, { place: { file } });
    rows.sort((a, b) => a.t - b.t);

    return {
      times: rows.map(({ t }) => t),
      residuals({ observed }, index) {
        const { values, factors } = rows[index];
        return names.flatMap((name, column) =>
          factors[column] > 0 ? [factors[column] * (observed[name] - values[column])] : [],
        );
      },
      plots: (observed) =>
        names.map((name, column) =>
          comparison(
            name,
            column,
            rows,
            observed.map((values) => values[name]),
          ),
        ),
    };
  },
};
