import type { Plugin } from "@morphogen/core";
import { adaptiveDriver } from "./adapt/driver.js";
import { converge } from "./converge/index.js";
import { mode, wavelength } from "./diagnostics/dominant-mode.js";
import { increment, peakTime } from "./diagnostics/increment.js";
import { simulate } from "./simulate.js";
import { stability } from "./stability/index.js";
import { steady } from "./steady/index.js";
import { solveSteady } from "./steady/solve.js";
import { sweep } from "./sweep/index.js";

export const studiesPlugin: Plugin = {
  name: "@morphogen/studies",
  studies: [simulate, steady, stability, converge, sweep],
  services: { steadySolver: { solve: solveSteady }, adaptiveDriver },
  diagnostics: [increment, peakTime, mode, wavelength],
};
