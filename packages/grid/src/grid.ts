import type { Discretisation, Feature } from "@morphogen/core";
import { gridOptions, type GridOptions } from "./options.js";

/** What the `spectral` stencil refuses. */
const BEYOND_SERIES: readonly Feature[] = [
  "boundary-value",
  "coupled-boundary-value",
  "boundary-flux",
  "species-regions",
];

export const grid: Discretisation<GridOptions> = {
  name: "grid",
  description: "Finite differences or spectral series on a box, with fast transform solves",
  options: gridOptions,
  treats: [
    "diffusion",
    "variable-diffusion",
    "tensor-diffusion",
    "nonlinear-diffusion",
    "transport",
    "convection",
    "nonlinear-convection",
    "gradients",
    "periodic",
    "uniform-species",
    "exchanges",
    ...BEYOND_SERIES,
  ],
  reasons: { adapt: "refining a part of it would leave no tensor grid" },
  capturesShocks: ({ stencil }) => stencil !== "spectral",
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
