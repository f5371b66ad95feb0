import type { Plugin } from "@morphogen/core";
import { CATALOGUE } from "./catalogue.js";
import { stepControl } from "./control/index.js";
import { respectingOwnStep } from "./own-step.js";

export const integratorsPlugin: Plugin = {
  name: "@morphogen/integrators",
  integrators: CATALOGUE.map(respectingOwnStep),
  services: { stepControl },
};
