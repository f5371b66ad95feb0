import type { Kinetics } from "@morphogen/core";

/** Lotka (1925) and Volterra (1926). Every orbit circles the state (gamma/delta, alpha/beta). */
export const lotkaVolterra: Kinetics = {
  name: "lotka-volterra",
  description: "Lotka and Volterra's cycles of prey and predator",
  species: ["u", "v"],
  parameters: { alpha: 1.5, beta: 1, gamma: 3, delta: 1 },
  rates: { u: "alpha*u - beta*u*v", v: "delta*u*v - gamma*v" },
  positive: true,
};
