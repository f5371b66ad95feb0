import type { Kinetics } from "@morphogen/core";

/**
 * Gray and Scott (1984), with the feed rate F and removal rate k of Pearson (1993). With diffusivities 2e-5
 * and 1e-5, a patch of v in the state (1, 0) grows into spots that divide.
 */
export const grayScott: Kinetics = {
  name: "gray-scott",
  description: "Gray and Scott's cubic autocatalysis in a fed reactor",
  species: ["u", "v"],
  parameters: { F: 0.035, k: 0.065 },
  rates: { u: "F*(1 - u) - u*v^2", v: "u*v^2 - (F + k)*v" },
  positive: true,
};
