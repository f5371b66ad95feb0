import type { Plugin, Study } from "@morphogen/core";
import { series } from "./costs/series.js";
import { tikhonov } from "./costs/tikhonov.js";
import { fitOptions, type FitOptions } from "./fit/options.js";
import { unknownsOf } from "./fit/unknowns.js";

const fit: Study<FitOptions> = {
  name: "fit",
  description: "Finds the parameters with which the model best matches data, with their standard errors",
  options: fitOptions,
  reportNames: ["cost"],
  check: (problem, options) => void unknownsOf(problem, options),
  run: async (context, options) => (await import("./fit/run.js")).runFit(context, options),
};

export const controlPlugin: Plugin = {
  name: "@morphogen/control",
  studies: [fit],
  costFunctionals: [series, tikhonov],
};
