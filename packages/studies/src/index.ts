import type { Plugin } from "@morphogen/core";
import { simulate } from "./simulate.js";
import { steady } from "./steady/index.js";

export const studiesPlugin: Plugin = {
  name: "@morphogen/studies",
  studies: [simulate, steady],
};
