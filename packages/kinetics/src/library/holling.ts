import type { Kinetics } from "@morphogen/core";
import { predatorPrey } from "./predator-prey.js";

/**
 * Kinetics (i) of Garvie and Trenchea (2007). Coexistence, at u = alpha·gamma/(beta − gamma), gives way to a
 * limit cycle when alpha < (beta − gamma)/(beta + gamma). The defaults are those of their spiral wave.
 */
export const holling: Kinetics = {
  name: "holling",
  description: "Prey and predator with Holling's type II response",
  parameters: { alpha: 0.4, beta: 2, gamma: 0.6, a: "1/alpha", b: "beta", c: "gamma" },
  ...predatorPrey("a*u/(1 + abs(a*u))"),
};
