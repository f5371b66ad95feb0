import type { Discretisation, Estimator } from "@morphogen/core";
import { ELEMENT_FEATURES } from "../features.js";
import { mixedOptions, type MixedOptions } from "./options.js";

export const mixed: Discretisation<MixedOptions> = {
  name: "mixed",
  description: "Raviart–Thomas mixed elements with upwinding, which give a flux that balances in every cell",
  options: mixedOptions,
  treats: [...ELEMENT_FEATURES, "driven-flux"],
  claims: ({ order }) => ({
    order: order + 1,
    laws: ["constants", "jacobian", "order", "mass", "quadratic-entropy"],
    domains: ["box", "mesh", "surface"],
    dimensions: [1, 2, 3],
  }),
  discretise: async (context, options) => (await import("./discretise.js")).discretise(context, options),
};

export const mixedEstimator: Estimator = {
  name: "mixed",
  description:
    "Residuals, fluxes and upwind jumps of the mixed method; it finds layers, but overstates the error",
  suits: ["mixed"],
  estimate: async (context) => (await import("./estimator.js")).estimate(context),
};
