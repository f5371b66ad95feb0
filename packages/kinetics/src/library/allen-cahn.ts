import type { Kinetics } from "@morphogen/core";

/**
 * Allen and Cahn (1979). With diffusivity 1, the phases u = ±1 meet in the layer tanh(x/(√2·epsilon)), which
 * moves by its curvature. The rate descends a double well; the whole energy adds |∇u|²/2 to it.
 */
export const allenCahn: Kinetics = {
  name: "allen-cahn",
  description: "Allen and Cahn's double well, which separates two phases",
  species: ["u"],
  parameters: { epsilon: 0.05 },
  rates: { u: "(u - u^3)/epsilon^2" },
};
