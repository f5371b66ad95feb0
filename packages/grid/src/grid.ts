import type { Discretisation, Feature } from "@morphogen/core";
import { gridOptions, type GridOptions } from "./options.js";

/** What the `spectral` stencil refuses, but for a constant diagonal tensor. */
const BEYOND_SERIES: readonly Feature[] = [
  "variable-diffusion",
  "tensor-diffusion",
  "nonlinear-diffusion",
  "boundary-value",
  "coupled-boundary-value",
  "boundary-flux",
];

export const grid: Discretisation<GridOptions> = {
  name: "grid",
  description: "Finite differences or spectral series on a box, with fast transform solves",
  options: gridOptions,
  treats: [
    "diffusion",
    "convection",
    "nonlinear-convection",
    "gradients",
    "periodic",
    "uniform-species",
    "exchanges",
    ...BEYOND_SERIES,
  ],
  claims: ({ stencil }) => ({
    order: 2,
    laws: [
      ...(["constants", "jacobian", "order", "mass", "quadratic-entropy"] as const),
      ...(stencil === "spectral" ? [] : (["boltzmann-entropy", "positivity"] as const)),
    ],
    domains: ["box"],
    dimensions: [1, 2, 3],
    except: stencil === "spectral" ? BEYOND_SERIES : [],
  }),
  discretise: async (context, options) => (await import("./discretise.js")).discretise(context, options),
};
