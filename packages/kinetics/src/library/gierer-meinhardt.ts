import type { Kinetics } from "@morphogen/core";

/**
 * Gierer and Meinhardt (1972), in the form and with the values of Garvie, Maini and Trenchea (2010), who take
 * diffusivities 9.45e-4 and 0.27 on the unit square. The inhibitor v must start above 0.
 */
export const giererMeinhardt: Kinetics = {
  name: "gierer-meinhardt",
  description: "Gierer and Meinhardt's activator and inhibitor",
  species: ["u", "v"],
  parameters: { r: 0.001, mu: 2.5, alpha: 100 },
  rates: { u: "r*u^2/v - mu*u + r", v: "r*u^2 - alpha*v" },
  positive: true,
};
