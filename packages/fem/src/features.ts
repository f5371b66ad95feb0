import type { Feature } from "@morphogen/core";

/** What every element method treats. */
export const ELEMENT_FEATURES: readonly Feature[] = [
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
  "uniform-species",
  "exchanges",
  "species-regions",
  "tissue",
  "transport",
];
