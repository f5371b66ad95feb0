import type { Discretisation } from "@morphogen/core";
import { gridOptions, type GridOptions } from "./options.js";

export const grid: Discretisation<GridOptions> = {
  name: "grid",
  description: "Finite differences or spectral series on a box, with fast transform solves",
  options: gridOptions,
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
  ],
  claims: ({ stencil }) => ({
    order: 2,
    laws: [
      ...(["constants", "jacobian", "order", "mass", "quadratic-entropy"] as const),
      ...(stencil === "spectral" ? [] : (["boltzmann-entropy", "positivity"] as const)),
    ],
    domains: ["box"],
    dimensions: [1, 2, 3],
  }),
  discretise: async (context, options) => (await import("./discretise.js")).discretise(context, options),
};
