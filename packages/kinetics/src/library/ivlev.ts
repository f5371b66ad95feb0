import type { Kinetics } from "@morphogen/core";
import { predatorPrey } from "./predator-prey.js";

/**
 * Kinetics (ii) of Garvie and Trenchea (2007). Coexistence is at u = −ln(1 − 1/alpha)/gamma. The defaults are
 * those of their invasion, which leaves rings behind its front.
 */
export const ivlev: Kinetics = {
  name: "ivlev",
  description: "Prey and predator with Ivlev's response",
  parameters: { alpha: 1.5, beta: 1, gamma: 5, a: "gamma", b: "alpha*beta", c: "beta" },
  ...predatorPrey("-expm1(-abs(a*u))"),
};
