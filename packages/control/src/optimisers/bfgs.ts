import type { Optimiser } from "@morphogen/core";
import { lbfgs } from "./lbfgs.js";

/** With every pair kept, the two loops of L-BFGS apply the whole BFGS matrix, and need not store it. */
export const bfgs: Optimiser = {
  name: "bfgs",
  description: "BFGS with bounds, which learns the curvature from all its steps",
  descend: (objective, start) => lbfgs.descend(objective, start, { memory: Infinity }),
};
