import type { Kinetics } from "@morphogen/core";

/**
 * Active (u) and inactive (v) ROP proteins in a root-hair cell, in µm and seconds, after Avitabile,
 * Breña-Medina and Ward (2018), who take diffusivities 0.075 and 20. The auxin level is k20·g; set g to a
 * formula such as exp(-1.5*x/70) for a gradient. The split takes u²v as (uⁿ)²vⁿ⁺¹ in both equations.
 */
export const rop: Kinetics = {
  name: "rop",
  description: "Auxin-driven activation of ROP proteins in root-hair cells, in physical units",
  species: ["u", "v"],
  parameters: { k1: 0.008, b: 0.008, c: 0.1, r: 0.05, k20: 0.5, g: 1 },
  rates: { u: "(k1 + k20*g*u^2)*v - (c + r)*u", v: "b + c*u - (k1 + k20*g*u^2)*v" },
  positive: true,
  split: {
    matrix: { u: { u: "-(c + r)", v: "k1 + k20*g*u^2" }, v: { u: "c", v: "-(k1 + k20*g*u^2)" } },
    rest: { v: "b" },
  },
};
