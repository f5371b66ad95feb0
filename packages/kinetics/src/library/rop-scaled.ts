import type { Kinetics } from "@morphogen/core";

/**
 * The `rop` kinetics without units (Avitabile, Breña-Medina and Ward, 2018). tau, beta and gamma follow the
 * physical constants unless they are set. g is the shape of the auxin field.
 */
export const ropScaled: Kinetics = {
  name: "rop-scaled",
  description: "Auxin-driven activation of ROP proteins in root-hair cells, without units",
  species: ["u", "v"],
  parameters: {
    k1: 0.008,
    b: 0.008,
    c: 0.1,
    r: 0.05,
    k20: 0.5,
    g: 1,
    tau: "(c + r)/k1",
    beta: "r/k1",
    gamma: "(c + r)*k1^2/(k20*b^2)",
  },
  rates: {
    u: "g*u^2*v - u + v/(tau*gamma)",
    v: "(1 - v)/tau + gamma*(1 - beta/tau)*u - gamma*g*u^2*v",
  },
  positive: true,
  split: {
    matrix: {
      u: { u: -1, v: "1/(tau*gamma) + g*u^2" },
      v: { u: "gamma*(1 - beta/tau)", v: "-1/tau - gamma*g*u^2" },
    },
    rest: { v: "1/tau" },
  },
};
