import { assembleSystem, type Scheme } from "@morphogen/assembly";
import { InputError, type System } from "@morphogen/core";
import { completing, solveConstraints } from "../constraints.js";
import type { FemOptions } from "../options.js";
import { withCharacteristics } from "./characteristics.js";
import { surveyFlows } from "./peclet.js";
import { flowsOf, type Flow, type Problem } from "./problem.js";
import { withRate } from "./rate.js";
import { needsRate, supgForms } from "./supg.js";
import { withVms } from "./vms.js";

const OWN_OPTIONS = {
  supg: ["tau", "tauFactor"],
  vms: ["coarseSpace", "coarseSpacing", "viscosity"],
} as const;

export function checkOptions(options: FemOptions): void {
  for (const [method, keys] of Object.entries(OWN_OPTIONS)) {
    const stray = keys.find((key) => options[key] !== undefined);
    if (stray && options.stabilisation !== method) {
      throw new InputError(`"${stray}" needs "stabilisation: ${method}".`, {
        path: ["discretisation", stray],
      });
    }
  }
  if (options.tau !== undefined && options.tauFactor !== undefined) {
    throw new InputError('Give either "tau" or "tauFactor".', { path: ["discretisation", "tauFactor"] });
  }
}

function withSupg(problem: Problem, flows: readonly Flow[], choice: string): System {
  const { context, galerkin } = problem;
  const upwinded: Scheme = {
    ...galerkin,
    description: `${galerkin.description}, ${choice}`,
    forms: [...galerkin.forms, ...flows.flatMap((flow) => supgForms(problem, flow))],
  };
  const following = flows.filter((flow) => needsRate(problem, flow));
  const system = assembleSystem(
    context,
    following.reduce((scheme, { resident }) => withRate(scheme, resident.species), upwinded),
  );
  if (following.length === 0) return system;
  return completing(system, context.model, (t, u) => solveConstraints(system, context.services, { t, u }));
}

/** The system for a model with a flow, by the method asked for or else by the cell Péclet number. */
export function stabilise(problem: Problem): System {
  const flows = flowsOf(problem.layout);
  switch (problem.options.stabilisation) {
    case "none":
      return withSupg(problem, [], "no stabilisation");
    case "vms":
      return withVms(problem, surveyFlows(problem, flows));
    case "characteristics":
      return withCharacteristics(problem, flows);
    case "supg":
      return withSupg(problem, flows, "supg");
    case undefined: {
      const peclet = Math.max(0, ...surveyFlows(problem, flows).map(({ topPeclet }) => topPeclet));
      const reason = `cell Péclet number ${peclet < Infinity ? Number(peclet.toPrecision(3)) : "infinite"}`;
      // τ fades where a flow is resolved, so one choice serves all species.
      return peclet > 1 + 1e-9
        ? withSupg(problem, flows, `supg (${reason})`)
        : withSupg(problem, [], `no stabilisation (${reason})`);
    }
  }
}
