import type { Kinetics } from "@morphogen/core";

/**
 * Prigogine and Lefever (1968). The uniform state (a, b/a) gives way to a limit cycle when b > 1 + a², as it
 * does with the defaults.
 */
export const brusselator: Kinetics = {
  name: "brusselator",
  description: "The Brusselator, a chemical oscillator",
  species: ["u", "v"],
  parameters: { a: 1, b: 3 },
  rates: { u: "a - (b + 1)*u + u^2*v", v: "b*u - u^2*v" },
  positive: true,
};
