import { brief, type Plot, type StudyContext, type StudyResult } from "@morphogen/core";
import { DiscreteConditions } from "../all-at-once/discrete-conditions.js";
import { solveAllAtOnce } from "../all-at-once/solve.js";
import { solveAdaptively } from "../optimality/adapt.js";
import { coupledModel } from "../optimality/coupled-model.js";
import { solveInOneShot } from "../optimality/one-shot.js";
import { spaceTimeOf } from "../optimality/space-time.js";
import type { Optimum } from "../results/optimum.js";
import { Presentation } from "../results/presentation.js";
import { recordOptimum } from "../results/record.js";
import { optimiserOf, solveBySweeps } from "./by-sweeps.js";
import type { ControlOptions } from "./options.js";
import { plantOf } from "./plant.js";
import { ReducedCost } from "./reduced-cost.js";
import type { Search } from "./search.js";
import { Milestones, Stage } from "./stage.js";

const FAILURES: Partial<Record<Search["stop"], string>> = {
  iterations: 'The optimiser has not converged within its "iterations". The best controls so far are kept.',
  interrupted:
    "The search was interrupted. The best controls so far are kept, and --resume goes on from them.",
  stalled:
    'The optimiser makes no more progress, short of its "tolerance". Check that the cost is smooth and has a minimum. The best controls so far are kept.',
};

function presentHistory(
  { history }: Search,
  { method }: ControlOptions,
): Required<Pick<StudyResult, "tables" | "plots">> {
  const optimality =
    method === "sweeps" ? "Norm of the projected gradient" : "Relative size of the Newton step";
  const plots = (["cost", "optimality"] as const).map((name): Plot => {
    const y = history.map((entry) => entry[name]);
    return {
      name,
      title: name === "cost" ? "Cost" : optimality,
      x: { label: "iteration" },
      y: { label: name, logarithmic: y.every((value) => value > 0) },
      curves: [{ label: name, x: y.map((_, index) => index), y }],
    };
  });
  const rows = history.map((entry, iteration) => [iteration, entry.cost, entry.optimality]);
  return {
    plots: history.length > 0 ? plots : [],
    tables: [{ name: "history", title: "The search", columns: ["iteration", "cost", "optimality"], rows }],
  };
}

async function findOptimum(
  context: StudyContext,
  options: ControlOptions,
): Promise<{ optimum: Optimum; findings: StudyResult }> {
  const { problem } = context;
  const milestones = new Milestones(context);
  const isOneShot = options.method === "one-shot";
  const spaceTime = isOneShot && problem.time ? spaceTimeOf(problem) : undefined;
  const domain = spaceTime ?? problem.domain;
  const stageOn = (mesh: typeof domain): Stage =>
    new Stage(context, options, milestones, spaceTime ? problem.domain : mesh);
  const solve = (stage: Stage, mesh: typeof domain): Promise<Optimum> =>
    isOneShot
      ? solveInOneShot(stage, mesh)
      : (options.method === "sweeps" ? solveBySweeps : solveAllAtOnce)(stage);
  if (problem.adapt) return solveAdaptively(context, { domain, settings: problem.adapt, stageOn, solve });
  return { optimum: await solve(stageOn(domain), domain), findings: {} };
}

export async function runControl(context: StudyContext, options: ControlOptions): Promise<StudyResult> {
  const { optimum, findings } = await findOptimum(context, options);
  const { search, failure, results } = optimum;
  const { cost, stop, history } = search;
  const iterations = Math.max(0, history.length - 1);
  context.services.logger.info(`control: cost ${brief(cost)} after ${iterations} iterations`);
  const { tables, plots } = presentHistory(search, options);
  return {
    failure: failure ?? FAILURES[stop],
    results: { cost, stop, iterations, ...results, ...findings.results },
    tables: [...tables, ...(findings.tables ?? [])],
    plots,
    files: await recordOptimum(context, options, optimum),
  };
}

/** Finds what a run would refuse, short of solving anything. */
export async function rehearseControl(context: StudyContext, options: ControlOptions): Promise<void> {
  const stage = new Stage(context, options);
  const { problem } = stage;
  (await Presentation.of(stage)).checkBounds();
  if (options.method === "one-shot")
    return void coupledModel(stage, problem.time ? spaceTimeOf(problem) : problem.domain);
  const plant = await plantOf(stage);
  if (options.method === "all-at-once") return void new DiscreteConditions(plant);
  optimiserOf(stage);
  await ReducedCost.of(plant);
}
