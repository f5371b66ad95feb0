import { AXES, type ModelFile } from "@morphogen/core";
import type { SchemeBench } from "./scheme.js";

/** Closed surfaces on which the order is measured, each with its unit normal as formulas. */
const SPHERE = {
  domain: { type: "sphere", spacing: 0.3 },
  normal: AXES.map((axis) => `${axis}/sqrt(x^2 + y^2 + z^2)`),
};
const TORUS = {
  domain: { type: "torus", radius: 1, tube: 0.5, spacing: 0.25 },
  normal: ["x*(1 - 1/sqrt(x^2 + y^2))", "y*(1 - 1/sqrt(x^2 + y^2))", "z"].map(
    (part) => `${part}/sqrt((sqrt(x^2 + y^2) - 1)^2 + z^2)`,
  ),
};

/** A short step keeps the matrix-free solves of a spectral scheme cheap. */
const SPECTRAL_STEP = 1e-4;

/** For each claimed surface: one implicit step from a steady solution, whose source is derived. */
export function manufacturedOnSurfaces(bench: SchemeBench): ((shape: number, flows: boolean) => ModelFile)[] {
  const { domains } = bench.claims;
  const surfaces = domains.includes("surface") ? [SPHERE, TORUS] : domains.includes("sphere") ? [SPHERE] : [];
  const step = bench.claims.matrixFree ? SPECTRAL_STEP : 1;
  return surfaces.map(({ domain, normal }) => (shape, flows) => {
    const tangential = (name: string): string =>
      `(diff(${name}, AXIS) - n_AXIS*(${AXES.map((axis) => `n_${axis}*diff(${name}, ${axis})`).join(" + ")}))`;
    const slope = (name: string, axis: string): string => tangential(name).replaceAll("AXIS", axis);
    // A turn about the z axis is tangential to both surfaces.
    const flow = flows ? ["-y/2", "x/2", "0"] : ["0", "0", "0"];
    const parts = AXES.flatMap((axis, at) => [
      [`n_${axis}`, normal[at]],
      [`flux_${axis}`, `${flow[at]}*exact - D*${slope("exact", axis)}`],
    ]);
    return {
      define: {
        exact: `2 + sin(${shape} + 2*x + 1.5*y + z)`,
        D: bench.treats("variable-diffusion") ? "1 + x*z/3" : 1,
        ...(Object.fromEntries(parts) as Record<string, string>),
      },
      domain,
      species: {
        u: {
          diffusion: "D",
          ...(flows && { velocity: flow }),
          reaction: `${AXES.map((axis) => slope(`flux_${axis}`, axis)).join(" + ")} + exact - u`,
          initial: "exact",
        },
      },
      discretisation: bench.slot,
      time: { end: step, step, integrator: "implicit-euler" },
      study: { type: "converge", levels: 2, exact: { u: "exact" } },
      report: { observed: "order", error: "norm(u - exact)" },
    };
  });
}
