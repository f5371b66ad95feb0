import type { StudyContext } from "@morphogen/core";

/** Without a domain only `stability` has a use for diffusion, so the other studies say that it is left out. */
export function warnOfUnusedDiffusion({ problem, services }: StudyContext): void {
  const names = problem.model.species.filter(({ diffusion }) => diffusion).map(({ name }) => name);
  if (problem.domain.dimension > 0 || names.length === 0) return;
  services.logger.warn(
    `The model has no domain, so it is well mixed and the diffusion of ${names.join(", ")} has no effect.`,
  );
}
