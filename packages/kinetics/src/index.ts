import type { Plugin } from "@morphogen/core";
import { library } from "./library/index.js";

export const kineticsPlugin: Plugin = { name: "@morphogen/kinetics", kinetics: library };
