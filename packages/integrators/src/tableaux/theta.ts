import type { AdditiveTableau, Tableau } from "./tableau.js";

/** Implicit Euler at θ = 1, and the trapezoidal rule at θ = ½. */
export function thetaMethod(theta: number): Tableau {
  return { order: theta === 0.5 ? 2 : 1, a: [[], [1 - theta, theta]], b: [1 - theta, theta], c: [0, 1] };
}

export const IMEX_EULER: AdditiveTableau = { explicit: thetaMethod(0), implicit: thetaMethod(1) };
