import type { FreeParameter, Problem } from "@morphogen/core";
import type { Outline } from "../messages.js";

export function outlineOf(problem: Problem, parameters: readonly FreeParameter[]): Outline {
  const { title, model, domain, time, adapt } = problem;
  const study = problem.study.contribution.name;
  const steerable = study === "simulate";
  const diffusing = model.species.filter(({ diffusion }) => diffusion).length;
  return {
    title,
    study,
    steerable,
    extensible: steerable && !adapt,
    parameters,
    species: model.species.map(({ name }) => name),
    paintable: steerable && domain.dimension > 0 && !model.transport?.mixture,
    mayFormPatterns: steerable && domain.dimension > 0 && diffusing >= 2,
    discretisation: problem.discretisation.contribution.name,
    integrator: time?.integrator.contribution.name,
  };
}
