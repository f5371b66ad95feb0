import { diffusionFormulas, type EstimatorContext } from "@morphogen/core";
import { add, apply, mul, pow, sym } from "@morphogen/expr";
import { lawEntry } from "../law-entry.js";

/** A species that varies by less than this share of itself across the domain is constant but for rounding. */
const LEVEL = 1e-8;

/**
 * The energy norm of a constant is 0, and so is a tolerance relative to it, which the rounding in an estimate never
 * meets. This is the norm of the slightest slope that counts.
 */
export function leastNorm({ system, model, bindings, domain, t, u }: EstimatorContext, name: string): number {
  const species = model.species.find((one) => one.name === name);
  if (!species) return 0;
  const entries = [...diffusionFormulas(species), lawEntry(bindings, name, name)];
  const formula = mul(add(...entries.map((entry) => apply("abs", entry))), pow(sym(name), 2));
  const { lower, upper } = domain.bounds;
  const width = Math.hypot(...upper.map((end, axis) => end - lower[axis]));
  return (
    (LEVEL * Math.sqrt(system.fields.observe({ kind: "integral", formula, region: species.region })(t, u))) /
    width
  );
}
