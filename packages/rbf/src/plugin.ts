import type { Discretisation, Feature, Plugin } from "@morphogen/core";
import { cubedOptions, puOptions, type CubedOptions, type PuOptions } from "./options.js";

const TREATED: readonly Feature[] = [
  "diffusion",
  "variable-diffusion",
  "tensor-diffusion",
  "nonlinear-diffusion",
  "convection",
  "nonlinear-convection",
  "gradients",
  "uniform-species",
  "exchanges",
  "transport",
];

const NO_BOUNDARY = "it works on closed surfaces, which have no boundary";
const OFF_THE_SURFACE: Discretisation["reasons"] = {
  "boundary-value": NO_BOUNDARY,
  "coupled-boundary-value": NO_BOUNDARY,
  "boundary-flux": NO_BOUNDARY,
  periodic: NO_BOUNDARY,
  "species-regions": NO_BOUNDARY,
  tissue: NO_BOUNDARY,
};

const rbfPu: Discretisation<PuOptions> = {
  name: "rbf-pu",
  description: "Radial basis functions in overlapping patches, on scattered points of a closed surface",
  options: puOptions,
  treats: TREATED,
  reasons: OFF_THE_SURFACE,
  claims: () => ({
    // Far higher on coarse points, but the kernel sharpens as the patches shrink, and that lowers it.
    order: 2,
    laws: ["constants", "jacobian", "order"],
    domains: ["surface"],
    dimensions: [2],
  }),
  discretise: async (context, options) => (await import("./pu/discretise.js")).discretise(context, options),
};

const cubedSphere: Discretisation<CubedOptions> = {
  name: "cubed-sphere",
  description: "Windowed Fourier series on the six faces of a cube, for smooth fields on a sphere",
  options: cubedOptions,
  treats: TREATED,
  reasons: { ...OFF_THE_SURFACE, adapt: "its Fourier series need equally spaced points on each face" },
  claims: () => ({
    order: 6,
    laws: ["constants", "order"],
    domains: ["sphere"],
    matrixFree: true,
    dimensions: [2],
  }),
  discretise: async (context, options) =>
    (await import("./cubed/discretise.js")).discretise(context, options),
};

export const rbfPlugin: Plugin = { name: "rbf", discretisations: [rbfPu, cubedSphere] };
