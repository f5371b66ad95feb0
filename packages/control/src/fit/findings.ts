import type { Json, Plot, StudyResult, Table } from "@morphogen/core";
import { slopesAt } from "./differences.js";
import type { Evaluation, Misfit } from "./misfit.js";
import { residualsOf } from "./searcher.js";
import type { Search } from "./stopping.js";
import { uncertaintyOf, warnOfDoubts, warnOfOutliers, type Uncertainty } from "./uncertainty.js";
import { valuesAt } from "./unknowns.js";

/** Standard errors mean something only at the minimum of a sum of squares. */
async function uncertaintyAt(
  misfit: Misfit,
  best: Search,
  evaluation: Evaluation,
): Promise<Uncertainty | undefined> {
  const { unknowns } = misfit;
  if (best.stop === "no search" || misfit.cost.terms.some(({ integral }) => integral)) return undefined;
  const columns =
    best.slopes ?? (await slopesAt(residualsOf(misfit), unknowns, best.point, evaluation.residuals));
  const slopes = columns?.map((column, i) =>
    column.map((slope) => slope / unknowns[i].slopeAt(best.point[i])),
  );
  return slopes && uncertaintyOf(slopes, evaluation.measured);
}

function warn(
  { context, unknowns }: Misfit,
  { point, early, stop }: Search,
  uncertainty?: Uncertainty,
): void {
  const { logger } = context.services;
  if (uncertainty)
    warnOfDoubts(
      unknowns.map(({ name }) => name),
      uncertainty,
      logger,
    );
  for (const { name } of unknowns.filter(({ lower, upper }, i) => point[i] <= lower || point[i] >= upper))
    logger.warn(`${name} ends on a bound${uncertainty ? ", so its standard error means little" : ""}.`);
  if (early) logger.warn(`stop.${stop} has ended the search short of a minimum. Lower it to get nearer.`);
}

function parameterTable(values: Readonly<Record<string, number>>, uncertainty?: Uncertainty): Table {
  const names = Object.keys(values);
  return {
    name: "parameters",
    title: "Fitted values, standard errors and correlations",
    columns: ["parameter", "value", "standard error", ...names],
    rows: names.map((name, i) => [
      name,
      values[name],
      uncertainty?.errors[i] ?? null,
      ...names.map((_, j) => uncertainty?.correlations[i][j] ?? null),
    ]),
  };
}

function historyPlot({ history }: Search): Plot {
  return {
    name: "cost",
    title: "Cost",
    x: { label: "iteration" },
    y: { label: "", logarithmic: history.every((cost) => cost >= 0) },
    curves: [{ label: "cost", x: [...history.keys()], y: history }],
  };
}

/** @param evaluation Of the best search, and the last that `misfit` has made. */
export async function findingsOf(
  misfit: Misfit,
  searches: readonly Search[],
  evaluation: Evaluation,
): Promise<Required<Pick<StudyResult, "results" | "tables" | "plots" | "tilings">>> {
  const { unknowns } = misfit;
  const [best] = searches;
  const comparisons = misfit.cost.terms.map((term, index) => term.compare?.(evaluation.records[index]) ?? {});
  const uncertainty = await uncertaintyAt(misfit, best, evaluation);
  warn(misfit, best, uncertainty);
  if (uncertainty) warnOfOutliers(evaluation.measured, misfit.context.services.logger);
  const named = (values: readonly number[]): Json =>
    Object.fromEntries(unknowns.map(({ name }, i) => [name, values[i]]));
  const values = valuesAt(unknowns, best.point);
  const gradient = best.gradient?.map((slope, i) => slope / unknowns[i].slopeAt(best.point[i]));
  const minima = searches.map(({ cost, point, stop }) => ({
    cost,
    parameters: valuesAt(unknowns, point),
    stop,
  }));
  return {
    results: {
      ...Object.fromEntries(comparisons.flatMap(({ results = {} }) => Object.entries(results))),
      parameters: values,
      ...(uncertainty && { standardErrors: named(uncertainty.errors) }),
      cost: best.cost,
      ...(gradient && { gradient: named(gradient) }),
      stop: best.stop,
      iterations: best.history.length - 1,
      runs: misfit.runs,
      ...(searches.length > 1 && { minima }),
    },
    tables: [parameterTable(values, uncertainty)],
    plots: [
      ...comparisons.flatMap(({ plots = [] }) => plots),
      ...(best.history.length > 1 ? [historyPlot(best)] : []),
    ],
    tilings: comparisons.flatMap(({ tilings = [] }) => tilings),
  };
}
