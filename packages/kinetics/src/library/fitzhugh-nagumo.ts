import type { Kinetics } from "@morphogen/core";

/**
 * FitzHugh (1961) and Nagumo et al. (1962), in the form and with the values of Alla, Monti and Sgura (2022).
 * With diffusivities 1 and 42.1887, the state (0, 0) on [0, π]² turns into squares.
 */
export const fitzhughNagumo: Kinetics = {
  name: "fitzhugh-nagumo",
  description: "FitzHugh and Nagumo's cubic activator with linear recovery",
  species: ["u", "v"],
  parameters: { alpha: 0.1, beta: 11, gamma: 65.731 },
  rates: { u: "gamma*(u - u^3 - v)", v: "gamma*beta*(u - alpha*v)" },
};
