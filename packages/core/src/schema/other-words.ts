import { didYouMean } from "../names.js";

/** What other programs and textbooks call our keys and values. */
const OTHER_WORDS: Readonly<Record<string, readonly string[]>> = {
  domain: ["mesh", "geometry", "grid"],
  path: ["file", "filename", "mesh"],
  file: ["path", "filename"],
  diffusion: ["d", "diffusivity"],
  reaction: ["source", "rate", "r", "f"],
  velocity: ["advection", "convection", "flow"],
  initial: ["ic", "u0"],
  boundary: ["bc", "bcs"],
  value: ["dirichlet", "fixed"],
  influx: ["neumann", "robin"],
  closed: ["no-flux", "noflux", "zero-flux", "neumann", "reflecting", "insulated"],
  step: ["dt", "timestep"],
  end: ["t", "tmax", "stop", "duration", "final"],
  integrator: ["method", "solver"],
};

/** As `didYouMean`, for a key or a fixed value. */
export function suggestWord(word: string, known: readonly string[]): string {
  const meant = known.find(
    (ours) => Object.hasOwn(OTHER_WORDS, ours) && OTHER_WORDS[ours].includes(word.toLowerCase()),
  );
  return meant ? ` Did you mean "${meant}"?` : didYouMean(word, known);
}
