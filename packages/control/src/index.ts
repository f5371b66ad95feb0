import type { FieldReader, Plugin, Study } from "@morphogen/core";
import { checkControlProblem } from "./control/check.js";
import { adjointFields, embedControls } from "./control/models.js";
import { controlOptions, controlSpecies, type ControlOptions } from "./control/options.js";
import { running, terminal } from "./costs/integrals.js";
import { curvature } from "./costs/curvature.js";
import { cycle } from "./costs/cycle.js";
import { frequency } from "./costs/frequency.js";
import { image } from "./costs/image.js";
import { spectrum } from "./costs/spectrum.js";
import { series } from "./costs/series.js";
import { tikhonov } from "./costs/tikhonov.js";
import { fitOptions, type FitOptions } from "./fit/options.js";
import { unknownsOf } from "./fit/unknowns.js";
import { automatic } from "./optimisers/automatic.js";
import { bfgs } from "./optimisers/bfgs.js";
import { newton } from "./optimisers/newton.js";
import { polakRibiere } from "./optimisers/polak-ribiere.js";
import { steepestDescent } from "./optimisers/steepest-descent.js";
import { variableStep } from "./optimisers/variable-step.js";
import { lbfgs } from "./optimisers/lbfgs.js";
import { projectedGradient } from "./optimisers/projected-gradient.js";
import { semismoothNewton } from "./optimisers/semismooth-newton.js";

const fit: Study<FitOptions> = {
  name: "fit",
  description: "Finds the parameters with which the model best matches data, with their standard errors",
  options: fitOptions,
  reportNames: ["cost"],
  check: (problem, options) => void unknownsOf(problem, options),
  rehearse: async (context, options) => (await import("./fit/run.js")).rehearseFit(context, options),
  run: async (context, options) => (await import("./fit/run.js")).runFit(context, options),
};

const control: Study<ControlOptions> = {
  name: "control",
  description: "Finds the controls that minimise a cost, within bounds, by exact adjoints",
  options: controlOptions,
  reportNames: ["cost"],
  species: controlSpecies,
  fields: adjointFields,
  suit: embedControls,
  adapts: "once",
  check: checkControlProblem,
  rehearse: async (context, options) => (await import("./control/run.js")).rehearseControl(context, options),
  run: async (context, options) => (await import("./control/run.js")).runControl(context, options),
};

const controlsReader: FieldReader = {
  name: "controls",
  description: "The optimal controls of an earlier study, at every time",
  extensions: [".controls"],
  read: async (source) => (await import("./results/controls-file.js")).readControl(source),
};

export const controlPlugin: Plugin = {
  name: "@morphogen/control",
  studies: [control, fit],
  optimisers: [
    automatic,
    lbfgs,
    semismoothNewton,
    projectedGradient,
    bfgs,
    newton,
    polakRibiere,
    steepestDescent,
    variableStep,
  ],
  fieldReaders: [controlsReader],
  costFunctionals: [running, terminal, series, image, spectrum, frequency, cycle, tikhonov],
  diagnostics: [curvature],
};
