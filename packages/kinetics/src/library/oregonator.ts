import type { Kinetics } from "@morphogen/core";

/**
 * The Belousov–Zhabotinsky reaction of Field and Noyes (1974), reduced by Tyson and Fife (1980) to bromous
 * acid u and the oxidised catalyst v. The defaults give relaxation oscillations, and spirals in the plane.
 */
export const oregonator: Kinetics = {
  name: "oregonator",
  description: "The two-variable Oregonator model of the Belousov-Zhabotinsky reaction",
  species: ["u", "v"],
  parameters: { epsilon: 0.04, f: 1.4, q: 0.002 },
  rates: { u: "(u - u^2 - f*v*(u - q)/(u + q))/epsilon", v: "u - v" },
  positive: true,
};
