import type { Discretisation, DiscretisationLaw, Plugin } from "@morphogen/core";
import { residualEstimator } from "./adapt/plugin.js";
import { networkDiagnostics } from "./compartments/diagnostics.js";
import { ELEMENT_FEATURES } from "./features.js";
import { mixedDiagnostics } from "./mixed/diagnostics.js";
import { mixed, mixedEstimator } from "./mixed/plugin.js";
import { femOptions, type FemOptions } from "./options.js";
import { sweeps } from "./tissue/diagnostic.js";

const fem: Discretisation<FemOptions> = {
  name: "fem",
  description: "Lagrange finite elements on intervals, triangles, tetrahedra and surfaces",
  options: femOptions,
  treats: [...ELEMENT_FEATURES, "driven-flux"],
  claims({ order, mass, stabilisation }) {
    const laws: DiscretisationLaw[] = ["constants", "jacobian", "order", "quadratic-entropy"];
    if (stabilisation !== "characteristics") laws.push("mass");
    if (mass === "lumped" && order === 1) laws.push("boltzmann-entropy", "positivity");
    const dimensions = mass === "lumped" && order === 2 ? [1] : [1, 2, 3];
    return {
      // The coarse scale, √h, limits the multiscale method.
      order: stabilisation === "vms" ? 1 : order + 1,
      laws,
      domains: order === 1 ? ["box", "mesh", "surface"] : ["box", "mesh"],
      dimensions,
    };
  },
  discretise: async (context, options) => (await import("./discretise.js")).discretise(context, options),
};

export const femPlugin: Plugin = {
  name: "fem",
  discretisations: [fem, mixed],
  services: {
    dualCells: {
      assemble: async (context, cells) => (await import("./dual-cells.js")).assemble(context, cells),
    },
  },
  estimators: [residualEstimator, mixedEstimator],
  diagnostics: [...mixedDiagnostics, ...networkDiagnostics, sweeps],
};
