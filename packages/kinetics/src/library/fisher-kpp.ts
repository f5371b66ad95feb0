import type { Kinetics } from "@morphogen/core";

/** Fisher (1937); Kolmogorov, Petrovsky and Piskunov (1937). With diffusivity D, fronts travel at 2√(rD). */
export const fisherKpp: Kinetics = {
  name: "fisher-kpp",
  description: "Logistic growth, which spreads as a travelling front",
  species: ["u"],
  parameters: { r: 1, K: 1 },
  rates: { u: "r*u*(1 - u/K)" },
  positive: true,
};
