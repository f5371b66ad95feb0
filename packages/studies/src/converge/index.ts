import {
  didYouMean,
  InputError,
  type Logger,
  type Problem,
  type Study,
  type StudyContext,
  type StudyResult,
  type Table,
} from "@morphogen/core";
import { checkRefinable } from "@morphogen/mesh";
import * as z from "zod";
import { solveSteady } from "../steady/solve.js";
import { againstExact, againstFiner, isSolvedExactly, type ErrorGauge, type Solution } from "./errors.js";

const formula = z.union([z.string(), z.number()]);
const options = z.strictObject({
  in: z
    .enum(["space", "time", "both"])
    .optional()
    .describe("What each level halves; space, or time if the model is well mixed"),
  levels: z
    .number()
    .int()
    .min(2)
    .max(16)
    .default(4)
    .describe("How many runs, the file's own being the coarsest"),
  exact: z
    .record(z.string(), formula)
    .optional()
    .describe("Species → its exact solution. Without it each level is compared with the next"),
});

type Options = z.output<typeof options>;

interface Level {
  readonly unknowns: number;
  readonly step?: number;
}

function directionOf({ domain }: Problem, settings: Options): { space: boolean; time: boolean } {
  const direction = settings.in ?? (domain.dimension === 0 ? "time" : "space");
  return { space: direction !== "time", time: direction !== "space" };
}

function refined(problem: Problem, settings: Options): Problem {
  const { domain, time } = problem;
  const direction = directionOf(problem, settings);
  return {
    ...problem,
    domain: direction.space ? domain.refined() : domain,
    time: direction.time && time?.step ? { ...time, step: time.step / 2 } : time,
  };
}

async function solve(context: StudyContext, problem: Problem): Promise<Solution> {
  const system = await context.discretise(problem);
  if (!problem.time) {
    const u = context.initialState(system);
    await solveSteady(context, system, 0, u);
    return { system, t: 0, u };
  }
  // Reports that follow the steps, such as peakTime, begin to do so when they are first evaluated.
  context.evaluateReports(system, problem.time.start, context.initialState(system));
  const run = context.start(system, problem);
  await run.advance(problem.time.end);
  return { system, t: run.t, u: run.state };
}

function ordersOf({ errors }: ErrorGauge): number[] {
  return errors.slice(1).map((error, level) => Math.log2(errors[level] / error));
}

function asText({ columns, rows }: Pick<Table, "columns" | "rows">): string {
  const cell = (value: Table["rows"][number][number]): string =>
    typeof value === "number" && !Number.isInteger(value) ? value.toPrecision(4) : String(value ?? "");
  const lines = [columns, ...rows.map((row) => row.map(cell))];
  const widths = columns.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  return lines.map((line) => line.map((text, column) => text.padStart(widths[column])).join("  ")).join("\n");
}

function present(logger: Logger, levels: readonly Level[], gauges: readonly ErrorGauge[]): StudyResult {
  const columns = [
    "level",
    "unknowns",
    "step",
    ...gauges.flatMap(({ species }) => [`error ${species}`, `order ${species}`]),
  ];
  const rows = levels.map(({ unknowns, step }, level) => [
    ...[level, unknowns, step ?? null],
    ...gauges.flatMap((gauge) => [gauge.errors[level] ?? null, ordersOf(gauge)[level - 1] ?? null]),
  ]);
  logger.info(asText({ columns, rows }));
  const curves = gauges.map(({ species, errors }) => ({
    label: species,
    x: errors.map((_, level) => 2 ** -level),
    y: errors,
  }));
  const axes = {
    x: { label: "spacing, relative to the coarsest", logarithmic: true },
    y: { label: "L² error", logarithmic: true },
  };
  return {
    results: {
      errors: Object.fromEntries(gauges.map(({ species, errors }) => [species, errors])),
      orders: Object.fromEntries(gauges.map((gauge) => [gauge.species, ordersOf(gauge)])),
    },
    tables: [{ name: "convergence", title: "Errors and observed orders", columns, rows }],
    plots: [{ name: "convergence", title: "Convergence", ...axes, curves }],
  };
}

export const converge: Study<Options> = {
  name: "converge",
  description: "Refines in space or time and tabulates the errors and observed orders",
  options,
  reportNames: ["order"],
  check(problem, settings) {
    const direction = directionOf(problem, settings);
    const names = problem.model.species.map(({ name }) => name);
    const stray = Object.keys(settings.exact ?? {}).find((name) => !names.includes(name));
    if (stray)
      throw new InputError(`Unknown species "${stray}".${didYouMean(stray, names)}`, {
        path: ["study", "exact", stray],
      });
    if (direction.time && problem.time?.step === undefined)
      throw new InputError("To converge in time, give the coarsest step as time.step.");
    if (direction.space && problem.domain.dimension === 0)
      throw new InputError("A well-mixed model has no space to refine.");
    if (direction.space) checkRefinable(problem.domain, settings.levels - 1);
    if (!settings.exact && settings.levels < 3)
      throw new InputError('Without "exact", an order needs at least 3 levels.', {
        path: ["study", "levels"],
      });
  },
  async run(context, settings) {
    const { exact } = settings;
    const { logger, progress } = context.services;
    const gauges = context.problem.model.species.flatMap((species) => {
      if (!exact) return [againstFiner(species)];
      return Object.hasOwn(exact, species.name)
        ? [againstExact(species, context.formula(exact[species.name], ["exact", species.name]))]
        : [];
    });

    const levels: Level[] = [];
    for (let problem = context.problem; ; problem = refined(problem, settings)) {
      progress.update(levels.length / settings.levels, `level ${levels.length}`);
      const solution = await solve(context, problem);
      for (const gauge of gauges) gauge.add(solution);
      if (levels.push({ unknowns: solution.system.size, step: problem.time?.step }) < settings.levels) {
        solution.system.arena.dispose();
        continue;
      }
      progress.finish();
      const inexact = gauges.filter((gauge) => !isSolvedExactly(gauge, solution));
      if (inexact.length === 0) logger.warn("The errors are only rounding, so they have no order.");
      const judged = inexact.length > 0 ? inexact : gauges;
      const order = Math.min(...judged.map((gauge) => ordersOf(gauge).at(-1) ?? NaN));
      await context.record(solution.system, solution.t, solution.u, { order });
      return present(logger, levels, gauges);
    }
  },
};
