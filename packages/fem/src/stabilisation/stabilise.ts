import { assembleSystem } from "@morphogen/assembly";
import { InputError, type System } from "@morphogen/core";
import type { FemOptions } from "../options.js";
import { withCharacteristics } from "./characteristics.js";
import { surveyFlows } from "./peclet.js";
import { flowsOf, type Problem } from "./problem.js";
import { supgForms, supgIsConsistent } from "./supg.js";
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

/** The system for a model with a flow, by the method asked for or else by the cell Péclet number. */
export function stabilise(problem: Problem): System {
  const { context, galerkin, options } = problem;
  const flows = flowsOf(problem.layout);
  const finish = (choice: string, upwinded = flows): System =>
    assembleSystem(context, {
      ...galerkin,
      description: `${galerkin.description}, ${choice}`,
      forms: [...galerkin.forms, ...upwinded.flatMap((flow) => supgForms(problem, flow))],
    });

  switch (options.stabilisation) {
    case "none":
      return finish("no stabilisation", []);
    case "vms":
      return withVms(problem, surveyFlows(problem, flows));
    case "characteristics":
      return withCharacteristics(problem, flows);
    case "supg": {
      const name = flows.find((flow) => !supgIsConsistent(problem, flow))?.resident.species.name;
      if (name === undefined) return finish("supg");
      throw new InputError(
        `The velocity of ${name} follows a species or a changing input, so supg would not be consistent in time. Use vms or characteristics.`,
        { path: ["discretisation", "stabilisation"] },
      );
    }
    case undefined: {
      const surveys = surveyFlows(problem, flows);
      const peclet = Math.max(0, ...surveys.map(({ topPeclet }) => topPeclet));
      const reason = `cell Péclet number ${peclet < Infinity ? Number(peclet.toPrecision(3)) : "infinite"}`;
      const unresolved = surveys.filter(({ topPeclet }) => topPeclet > 1 + 1e-9);
      const upwinded = unresolved.filter((flow) => supgIsConsistent(problem, flow));
      for (const { resident } of unresolved.filter((flow) => !upwinded.includes(flow))) {
        context.services.logger.warn(
          `The mesh does not resolve the flow of ${resident.species.name} (${reason}), so it may oscillate. Refine the mesh, or set "stabilisation" to vms or characteristics.`,
        );
      }
      // τ fades where a flow is resolved, so one choice serves all species.
      const all = upwinded.length > 0 ? flows.filter((flow) => supgIsConsistent(problem, flow)) : [];
      return finish(`${all.length > 0 ? "supg" : "no stabilisation"} (${reason})`, all);
    }
  }
}
