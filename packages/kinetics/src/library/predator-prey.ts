import type { KineticsDefinition } from "@morphogen/core";

/**
 * Logistic prey u and a predator v that feeds at the rate `response`, after Garvie and Trenchea (2007).
 * Their guards |u| change nothing for u ≥ 0, and keep a slightly negative value from growing. The split is
 * their scheme 1. It needs the parameters b (the predator's gain) and c (its death rate).
 */
export function predatorPrey(response: string): KineticsDefinition {
  return {
    species: ["u", "v"],
    rates: { u: `u*(1 - abs(u)) - v*(${response})`, v: `b*v*(${response}) - c*v` },
    positive: true,
    split: {
      matrix: { u: { u: "1 - abs(u)", v: `-(${response})` }, v: { v: `b*(${response}) - c` } },
    },
  };
}
