import type { Plugin } from "@morphogen/core";
import { grid } from "./grid.js";
import { wellMixed } from "./well-mixed.js";

export const gridPlugin: Plugin = { name: "@morphogen/grid", discretisations: [grid, wellMixed] };
