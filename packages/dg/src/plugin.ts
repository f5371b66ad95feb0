import type { Discretisation, Estimator, Plugin } from "@morphogen/core";
import { ELEMENT_FEATURES } from "@morphogen/fem";
import { dgOptions, robustOptions, type DgOptions, type RobustOptions } from "./options.js";

const dg: Discretisation<DgOptions> = {
  name: "dg",
  description: "Discontinuous Galerkin elements of any order, with interior penalties and upwinding",
  options: dgOptions,
  treats: ELEMENT_FEATURES,
  claims: ({ order, variant }) => ({
    // Without symmetry there is no duality argument, and even orders do lose one power of h.
    order: variant === "sipg" || order % 2 === 1 ? order + 1 : order,
    laws: ["constants", "jacobian", "order", "mass", "quadratic-entropy"],
    domains: order === 1 ? ["box", "mesh", "surface"] : ["box", "mesh"],
    dimensions: [1, 2, 3],
  }),
  discretise: async (context, options) => (await import("./discretise.js")).discretise(context, options),
};

const robust: Estimator<RobustOptions> = {
  name: "robust",
  description: "Residuals and jumps of dg, weighted to hold however small the diffusivity is",
  options: robustOptions,
  suits: ["dg"],
  estimate: async (context, options) => (await import("./estimator.js")).estimate(context, options),
};

export const dgPlugin: Plugin = { name: "dg", discretisations: [dg], estimators: [robust] };
