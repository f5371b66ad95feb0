import { brief, InputError, type CostContext, type Plot } from "@morphogen/core";
import * as z from "zod";

export const tableKeys = {
  data: z.string().describe("A table with a header: CSV in any dialect, or .xlsx"),
  time: z.string().optional().describe("The column of times; not for a steady problem"),
  observe: z
    .record(z.string(), z.union([z.string(), z.number()]))
    .describe("Column → the formula, as under report, that it measures"),
  after: z.number().optional().describe("Earlier times are left out, as a transient"),
};

interface TableOptions extends z.output<z.ZodObject<typeof tableKeys>> {
  readonly weights?: Readonly<Record<string, number | { readonly deviation: string }>>;
}

/** One row of the data. A gap has the value NaN and the factor 0. */
export interface Measurement {
  readonly t: number;
  readonly values: readonly number[];
  readonly factors: readonly number[];
}

/** Values at times in ascending order. */
export interface Signal {
  readonly times: readonly number[];
  readonly values: readonly number[];
}

/** One column, without its gaps. */
export function signalOf(rows: readonly Measurement[], column: number): Signal {
  const measured = rows.filter(({ values }) => !Number.isNaN(values[column]));
  return { times: measured.map(({ t }) => t), values: measured.map(({ values }) => values[column]) };
}

export function comparisonPlot(name: string, model: Signal, data: Signal, label = "t"): Plot {
  return {
    name: `fit-${name}`,
    title: name,
    x: { label },
    y: { label: "" },
    curves: [
      { label: "model", x: model.times, y: model.values },
      { label: "data", x: data.times, y: data.values, style: "points" },
    ],
  };
}

/** The rows that have any of the observed columns, in the order of their times. */
export async function readMeasurements(
  context: CostContext,
  { data, time, observe, after = -Infinity, weights = {} }: TableOptions,
): Promise<Measurement[]> {
  const { problem, services, path } = context;
  const names = Object.keys(observe);
  if (names.length === 0) throw new InputError("Name at least one column.", { path: [...path, "observe"] });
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
  const { lines, columns } = await services.tables.readColumns(await services.files.read(file), file, wanted);
  const { start = 0, end = 0 } = problem.time ?? {};

  const rows = lines.flatMap((line, row): Measurement[] => {
    const cell = (name: string): number => columns[wanted.indexOf(name)][row];
    const refusal = (message: string): InputError => new InputError(message, { place: { file, line } });
    const [t, values] = [time === undefined ? 0 : cell(time), names.map(cell)];
    if (values.every(Number.isNaN) || t < after) return [];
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
  if (empty !== undefined) {
    const window = after > -Infinity ? ` after ${after}` : "";
    throw new InputError(`The column "${empty}" has no values${window}.`, { place: { file } });
  }
  return rows.sort((a, b) => a.t - b.t);
}
