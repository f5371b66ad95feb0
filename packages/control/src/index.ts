import type { Plugin, Study } from "@morphogen/core";
import { checkControlProblem } from "./control/check.js";
import { controlOptions, controlSpecies, type ControlOptions } from "./control/options.js";
import { running, terminal } from "./costs/integrals.js";
import { series } from "./costs/series.js";
import { tikhonov } from "./costs/tikhonov.js";
import { fitOptions, type FitOptions } from "./fit/options.js";
import { unknownsOf } from "./fit/unknowns.js";
import { lbfgs } from "./optimisers/lbfgs.js";
import { projectedGradient } from "./optimisers/projected-gradient.js";

const fit: Study<FitOptions> = {
  name: "fit",
  description: "Finds the parameters with which the model best matches data, with their standard errors",
  options: fitOptions,
  reportNames: ["cost"],
  check: (problem, options) => void unknownsOf(problem, options),
  run: async (context, options) => (await import("./fit/run.js")).runFit(context, options),
};

const control: Study<ControlOptions> = {
  name: "control",
  description: "Finds the controls that minimise a cost, within bounds, by exact adjoints",
  options: controlOptions,
  reportNames: ["cost"],
  species: controlSpecies,
  check: checkControlProblem,
  run: async (context, options) => (await import("./control/run.js")).runControl(context, options),
};

export const controlPlugin: Plugin = {
  name: "@morphogen/control",
  studies: [control, fit],
  optimisers: [lbfgs, projectedGradient],
  costFunctionals: [running, terminal, series, tikhonov],
};
