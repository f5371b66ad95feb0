import { brief, type Choice, type Json, type Optimiser } from "@morphogen/core";
import { project } from "../optimisers/box.js";
import { optimumOf, type Optimum } from "../results/optimum.js";
import { Presentation } from "../results/presentation.js";
import { balanceControls } from "./balance.js";
import { plantOf } from "./plant.js";
import { ReducedCost, type ControlCost } from "./reduced-cost.js";
import { search, type Search } from "./search.js";
import type { Stage } from "./stage.js";
import { taylorTest } from "./taylor-test.js";

/** Far from the streams that `random()` takes in formulas. */
const TAYLOR_STREAM = 102;

export interface Descent {
  readonly search: Search;
  readonly results: Readonly<Record<string, Json>>;
  readonly failure?: string;
}

export function optimiserOf({ context, options }: Stage): Choice<Optimiser> {
  return context.choose("optimisers", options.optimiser ?? "auto", ["optimiser"]);
}

/** Checks the gradient if that is asked for, and then searches. */
export async function minimise(stage: Stage, objective: ControlCost): Promise<Descent> {
  const { context, options, problem } = stage;
  const { logger, random } = context.services;
  const optimiser = optimiserOf(stage);
  const saved = await stage.milestones.begin(objective.weights.length);
  await balanceControls(objective);
  const start = await objective.solve(project(objective, saved?.vectors.point ?? objective.space.guess));
  if (saved) logger.info(`Resuming the search from a cost of ${brief(start.cost)}.`);

  const taylor = options.taylorTest
    ? await taylorTest(objective, start, random.stream(problem.seed, TAYLOR_STREAM))
    : undefined;
  if (taylor)
    logger.info(
      `Taylor test: the remainder ${taylor.order === null ? "is rounding" : `falls with order ${brief(taylor.order)}`}.`,
    );
  const checks = taylor && { taylorTest: { ...taylor } };
  if (taylor?.passed === false) {
    return {
      search: { point: start.point, cost: start.cost, stop: "stalled", history: [] },
      results: { ...checks },
      failure:
        "The gradient fails the Taylor test, whose order should be 2. Look for a kink, such as abs or max, in the model or the cost.",
    };
  }

  const found = await search(stage, objective, { start, saved }, optimiser);
  const { evaluations, space } = objective;
  objective.pauses.ignoreInterruptions();
  return {
    search: found,
    results: {
      optimiser: optimiser.contribution.name,
      evaluations,
      active: space.activeShares(found.point),
      ...checks,
    },
  };
}

export async function solveBySweeps(stage: Stage): Promise<Optimum> {
  const plant = await plantOf(stage);
  const presentation = await Presentation.of(stage);
  const objective = await ReducedCost.of(plant);
  const descent = await minimise(stage, objective);
  const { point } = descent.search;
  const { solution } = await objective.solve(point, presentation.adjointTimes);
  return {
    ...descent,
    ...optimumOf(plant, presentation, solution, (t) => objective.space.blocksAt(point, t)),
  };
}
