import type { Kinetics } from "@morphogen/core";

/**
 * Electrodeposition, as in D'Autilia (2019): u is the height of the deposit and v its chemical coverage.
 * D is derived so that (0, alpha) is an equilibrium. With diffusivities 1 and 20 the defaults give a labyrinth.
 */
export const dib: Kinetics = {
  name: "dib",
  description: "The DIB model of morphology and surface coverage in electrodeposition",
  species: ["u", "v"],
  parameters: {
    A1: 10,
    A2: 1,
    B: 66,
    C: 3,
    alpha: 0.5,
    gamma: 0.2,
    k2: 2.5,
    k3: 1.5,
    rho: 1,
    D: "C*(1 - alpha)*(1 - gamma + gamma*alpha)/(alpha*(1 + gamma*alpha))",
  },
  rates: {
    u: "rho*(A1*(1 - v)*u - A2*u^3 - B*(v - alpha))",
    v: "rho*(C*(1 + k2*u)*(1 - v)*(1 - gamma*(1 - v)) - D*v*(1 + k3*u)*(1 + gamma*v))",
  },
};
