import type { Kinetics } from "@morphogen/core";

/**
 * Schnakenberg (1979). The uniform state is (a + b, b/(a + b)²). The defaults give spots on the unit square
 * with diffusivities 1 and 10. The split is the scheme 1-SBEM of Garvie, Maini and Trenchea (2010).
 */
export const schnakenberg: Kinetics = {
  name: "schnakenberg",
  description: "Schnakenberg's activator and substrate, the simplest Turing system",
  species: ["u", "v"],
  parameters: { a: 0.1, b: 0.9, gamma: 1000 },
  rates: { u: "gamma*(a - u + u^2*v)", v: "gamma*(b - u^2*v)" },
  positive: true,
  split: {
    matrix: { u: { u: "gamma*(u*v - 1)" }, v: { v: "-gamma*u^2" } },
    rest: { u: "gamma*a", v: "gamma*b" },
  },
};
