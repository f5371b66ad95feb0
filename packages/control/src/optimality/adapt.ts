import {
  InputError,
  type AdaptSettings,
  type ErrorEstimate,
  type StudyContext,
  type StudyResult,
} from "@morphogen/core";
import type { Domain } from "@morphogen/mesh";
import { blocksOf, placeBlocks } from "../control/blocks.js";
import { modelWith } from "../control/models.js";
import type { Stage } from "../control/stage.js";
import type { Coupled, Optimum } from "../results/optimum.js";
import { adjointSpecies } from "./adjoint-model.js";
import { solveOnControlMesh } from "./control-mesh.js";
import { Lagrangian } from "./lagrangian.js";

const JUDGED = "optimum";

interface Plan {
  readonly domain: Domain;
  readonly settings: AdaptSettings;
  stageOn(domain: Domain): Stage;
  solve(stage: Stage, domain: Domain): Promise<Optimum>;
}

/** The equations of the states and the adjoints, in which an estimator can measure residuals. */
function optimalityProblem(stage: Stage): Coupled["problem"] {
  const { problem, options, roles } = stage;
  const lagrangian = new Lagrangian(stage);
  const adjoints = roles.states.map((state) => adjointSpecies(lagrangian, state));
  const controls = roles.controls.map((one) =>
    options.controls[one.name]?.space === "pointwise" ? { ...one, values: "nodes" as const } : one,
  );
  const inputs = { ...problem.bindings.inputs, ...lagrangian.inputs };
  const model = {
    ...modelWith(problem, options, [...roles.states, ...adjoints, ...controls]),
    inputs: Object.keys(inputs),
  };
  return { model, domain: problem.domain, bindings: { ...problem.bindings, inputs } };
}

async function coupledOf(stage: Stage, optimum: Optimum): Promise<Coupled> {
  const problem = optimalityProblem(stage);
  const system = await stage.discretise(problem);
  const u = system.arena.vector(system.size);
  for await (const [, state] of optimum.states([0]))
    placeBlocks(system, blocksOf(optimum.system, state.values), u);
  return { problem, system, u };
}

async function estimatesOf(
  { problem, system, u }: Coupled,
  { estimator }: AdaptSettings,
): Promise<readonly ErrorEstimate[]> {
  const state = { ...problem, system, t: 0, u, rate: system.arena.vector(system.size) };
  const estimates = await estimator.contribution.estimate(state, estimator.options);
  if (estimates.length > 0) return estimates;
  throw new InputError("The mesh can adapt only if a species diffuses.", { path: ["adapt"] });
}

/** One estimate for all states and adjoints, since one mesh serves them all (Yücel, Stoll and Benner). */
function combined(estimates: readonly ErrorEstimate[]): ErrorEstimate {
  const squares = estimates[0].squares.map((_, cell) =>
    estimates.reduce((sum, own) => sum + own.squares[cell], 0),
  );
  return { species: JUDGED, squares, norm: Math.hypot(...estimates.map(({ norm }) => norm)) };
}

export async function solveAdaptively(
  context: StudyContext,
  plan: Plan,
): Promise<{ optimum: Optimum; findings: StudyResult }> {
  const { domain, settings } = plan;
  let previous: Stage | undefined;
  const { last, findings } = await context.services.adaptiveDriver.search(
    context,
    { domain, settings, judged: [JUDGED] },
    async (mesh) => {
      previous?.dispose();
      const stage = (previous = plan.stageOn(mesh));
      // What cannot be derived should be refused before any search.
      if (stage.options.method !== "one-shot") optimalityProblem(stage);
      const optimum = await plan.solve(stage, mesh);
      const coupled = optimum.coupled ?? (await coupledOf(stage, optimum));
      const each = await estimatesOf(coupled, settings);
      const hasFailed = optimum.search.stop !== "tolerance";
      return { stage, optimum, each, system: coupled.system, estimates: hasFailed ? [] : [combined(each)] };
    },
  );

  const sizeOf = ({ squares }: ErrorEstimate): number =>
    Math.sqrt(squares.reduce((sum, square) => sum + square, 0));
  const estimates = last.each.map((one) => [one.species, { total: sizeOf(one), ...one.parts }] as const);
  const { controlMesh } = last.stage.options;
  const own =
    controlMesh && last.estimates.length > 0
      ? await solveOnControlMesh(last.stage, domain, {
          ...settings,
          ...controlMesh,
          maxCells: controlMesh.maxCells ?? settings.maxCells,
          relative: 0,
        })
      : undefined;
  const results = {
    ...findings.results,
    estimate: sizeOf(combined(last.each)),
    estimates: Object.fromEntries(estimates),
    ...own?.results,
  };
  return { optimum: own?.optimum ?? last.optimum, findings: { ...findings, results } };
}
