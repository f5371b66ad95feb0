import { brief, type Plot, type StudyContext, type StudyResult, type Table } from "@morphogen/core";
import { project } from "../optimisers/box.js";
import type { ControlOptions } from "./options.js";
import { recordOptimum } from "./record.js";
import { ReducedCost } from "./reduced-cost.js";
import { search, type Search } from "./search.js";
import { taylorTest } from "./taylor-test.js";

/** Far from the streams that `random()` takes in formulas. */
const TAYLOR_STREAM = 102;

const FAILURES: Partial<Record<Search["stop"], string>> = {
  iterations: 'The optimiser has not converged within its "iterations". The best controls so far are kept.',
  interrupted: "The search was interrupted. The best controls so far are kept.",
  stalled:
    'The optimiser finds no lower cost, short of its "tolerance". Check that the cost is smooth and has a minimum. The best controls so far are kept.',
};

function presentHistory({ history }: Search): { tables: Table[]; plots: Plot[] } {
  const plots = (["cost", "optimality"] as const).map((name): Plot => {
    const y = history.map((entry) => entry[name]);
    const logarithmic = y.every((value) => value > 0);
    const title = name === "cost" ? "Cost" : "Norm of the projected gradient";
    return {
      name,
      title,
      x: { label: "iteration" },
      y: { label: name, logarithmic },
      curves: [{ label: name, x: y.map((_, index) => index), y }],
    };
  });
  const rows = history.map(({ cost, optimality }, iteration) => [iteration, cost, optimality]);
  return {
    plots,
    tables: [{ name: "history", title: "The search", columns: ["iteration", "cost", "optimality"], rows }],
  };
}

export async function runControl(context: StudyContext, options: ControlOptions): Promise<StudyResult> {
  const { logger, progress, random } = context.services;
  const optimiser = context.choose("optimisers", options.optimiser, ["optimiser"]);
  const objective = await ReducedCost.of(context, options);
  const start = await objective.solve(project(objective, objective.space.guess));

  const taylor = options.taylorTest
    ? await taylorTest(objective, start, random.stream(context.problem.seed, TAYLOR_STREAM))
    : undefined;
  if (taylor)
    logger.info(
      `Taylor test: the remainder ${taylor.order === null ? "is rounding" : `falls with order ${brief(taylor.order)}`}.`,
    );
  const checks = taylor && { taylorTest: { ...taylor } };
  if (taylor?.passed === false) {
    await recordOptimum(context, objective, start);
    return {
      results: checks,
      failure:
        "The gradient fails the Taylor test, whose order should be 2. Look for a kink, such as abs or max, in the model or the cost.",
    };
  }

  const found = await search(objective, start, optimiser, options, progress);
  const { best, stop, history } = found;
  const work = { iterations: history.length - 1, evaluations: objective.evaluations };
  logger.info(
    `optimiser: ${optimiser.contribution.name}; cost ${brief(best.cost)} after ${work.iterations} iterations`,
  );
  await recordOptimum(context, objective, best);
  return {
    failure: FAILURES[stop],
    results: { cost: best.cost, stop, ...work, active: objective.space.activeShares(best.point), ...checks },
    ...presentHistory(found),
  };
}
