import type { Plugin } from "@morphogen/core";
import { CATALOGUE } from "./catalogue.js";
import { stepControl } from "./control/index.js";
import { respectingGuarantees } from "./guarantees.js";
import { respectingOwnStep } from "./own-step.js";

export const integratorsPlugin: Plugin = {
  name: "@morphogen/integrators",
  integrators: CATALOGUE.map(respectingGuarantees).map(respectingOwnStep),
  services: { stepControl },
};
