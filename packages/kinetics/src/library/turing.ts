import type { Kinetics } from "@morphogen/core";

/**
 * Barrio, Varea, Aragón and Maini (1999). u and v are departures from the uniform state (0, 0), and u should
 * diffuse 0.516 times as fast as v. The defaults give spots; tau1 = 3.5 with tau2 = 0 gives stripes.
 */
export const turing: Kinetics = {
  name: "turing",
  description: "The generic Turing system of Barrio et al., with quadratic and cubic coupling",
  species: ["u", "v"],
  parameters: { alpha: 0.899, beta: -0.91, gamma: "-alpha", tau1: 0.02, tau2: 0.2 },
  rates: {
    u: "alpha*u*(1 - tau1*v^2) + v*(1 - tau2*u)",
    v: "beta*v + alpha*tau1*u*v^2 + u*(gamma + tau2*v)",
  },
};
