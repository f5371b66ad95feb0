import type { Discretisation, Plugin } from "@morphogen/core";
import { diagnostics } from "./diagnostics.js";
import { crossDiffusion } from "./laws/cross-diffusion.js";
import { sizeExclusion } from "./laws/size-exclusion.js";
import { stefanMaxwell } from "./laws/stefan-maxwell.js";
import { twoPhase } from "./laws/two-phase.js";

const fvm: Discretisation = {
  name: "fvm",
  description:
    "Two-point finite volumes on boxes and Voronoi cells, for mixtures and for positivity in any flow",
  treats: [
    "diffusion",
    "variable-diffusion",
    "tensor-diffusion",
    "nonlinear-diffusion",
    "convection",
    "nonlinear-convection",
    "boundary-value",
    "coupled-boundary-value",
    "boundary-flux",
    "gradients",
    "periodic",
    "species-regions",
    "tissue",
    "uniform-species",
    "exchanges",
    "transport",
    "two-point-transport",
  ],
  capturesShocks: () => true,
  claims: () => ({
    order: 2,
    laws: ["constants", "jacobian", "order", "mass", "quadratic-entropy", "boltzmann-entropy", "positivity"],
    domains: ["box", "mesh", "surface"],
    dimensions: [1, 2, 3],
    except: ["tensor-diffusion"],
  }),
  discretise: async (context) => (await import("./discretise.js")).discretise(context),
};

export const fvmPlugin: Plugin = {
  name: "@morphogen/fvm",
  discretisations: [fvm],
  transports: [sizeExclusion, stefanMaxwell, crossDiffusion, twoPhase],
  diagnostics,
};
