import type { PuOptions } from "./options.js";

/** A radial function φ and ψ = φ′/r, both of s = r², at shape 1. Callers scale distances by ε. */
export interface Kernel {
  phi(s: number): number;
  psi(s: number): number;
  /** Whether ε changes the interpolant. */
  readonly hasShape: boolean;
  readonly positiveDefinite: boolean;
  /** ε times the radius of a patch, where the search for a shape starts. */
  readonly flattest: number;
}

export const INVERSE_MULTIQUADRIC: Kernel = {
  phi: (s) => 1 / Math.sqrt(1 + s),
  psi: (s) => -1 / ((1 + s) * Math.sqrt(1 + s)),
  hasShape: true,
  positiveDefinite: true,
  flattest: 0.45,
};

export function kernelOf({ kernel, power }: Pick<PuOptions, "kernel" | "power">): Kernel {
  const smooth = INVERSE_MULTIQUADRIC;
  const rough = { hasShape: false, positiveDefinite: false, flattest: 1 };
  const bump = (s: number): number => (s < 1 ? Math.exp(-1 / (1 - s)) : 0);
  switch (kernel) {
    case "imq":
      return smooth;
    case "multiquadric":
      return {
        ...smooth,
        phi: (s) => Math.sqrt(1 + s),
        psi: (s) => 1 / Math.sqrt(1 + s),
        positiveDefinite: false,
      };
    case "gaussian":
      return { ...smooth, phi: (s) => Math.exp(-s), psi: (s) => -2 * Math.exp(-s), flattest: 0.9 };
    case "polyharmonic":
      return { ...rough, phi: (s) => s ** (power / 2), psi: (s) => power * s ** (power / 2 - 1) };
    case "thin-plate":
      return { ...rough, phi: (s) => (s > 0 ? (s * Math.log(s)) / 2 : 0), psi: (s) => Math.log(s) + 1 };
    case "bump":
      return {
        ...smooth,
        phi: bump,
        psi: (s) => (s < 1 ? (-2 * bump(s)) / (1 - s) ** 2 : 0),
        positiveDefinite: false,
        flattest: 0.2,
      };
  }
}
