import type { Model, Species, System } from "@morphogen/core";
import { apply, differentiate, mul, num, substitute, sym, type Expr } from "@morphogen/expr";
import { maxNorm } from "@morphogen/linalg";
import { WHOLE_DOMAIN } from "@morphogen/mesh";
import type { Vector } from "@morphogen/wasm";

/** Below this share of a species' largest value, the noise of a transform is a noticeable part of the value. */
const NEARLY_ZERO = 1e-10;
/** Noise of 1e-16 may grow this many times e before it matters. */
const HARMLESS_EXPONENT = 10;
const SAMPLED_TIMES = 5;

interface Span {
  readonly start: number;
  readonly end: number;
}

/**
 * A transform spreads rounding errors of a species' largest value over the whole box. This finds a species that
 * starts absent from a place where it would thrive, so that the noise would grow into a population.
 */
export function speciesSeededByNoise(model: Model, system: System, time: Span): Species | undefined {
  return system.arena.withScratch((scratch) => {
    const state = scratch.vector(system.size);
    system.initial(time.start, state);
    const parts = system.blocks.map(({ start, size }) => state.part(start, size));
    return model.species.find((species, index) => {
      const tiny = NEARLY_ZERO * maxNorm(parts[index]);
      if (!species.diffusion || !parts[index].values.some((value) => Math.abs(value) <= tiny)) return false;
      const formula = growthWhereAbsent(model, species, parts, tiny);
      const fastest = system.fields.observe({ kind: "maximum", formula, region: WHOLE_DOMAIN });
      const duration = time.end - time.start;
      const times = Array.from(
        { length: SAMPLED_TIMES },
        (_, k) => time.start + (k * duration) / (SAMPLED_TIMES - 1),
      );
      return times.some((t) => !(fastest(t, state) * duration <= HARMLESS_EXPONENT));
    });
  });
}

/** The growth rate where a species is absent and nothing makes it. The others may yet reach their extremes there. */
function growthWhereAbsent(
  model: Model,
  { name, reaction }: Species,
  parts: readonly Vector[],
  tiny: number,
): Expr {
  const growth = differentiate(reaction, name);
  const atExtreme = (pick: (a: number, b: number) => number): Expr => {
    const others = model.species.map((other, index): [string, Expr] => [
      other.name,
      other.name === name ? sym(name) : num(parts[index].values.reduce((a, b) => pick(a, b))),
    ]);
    return substitute(growth, Object.fromEntries(others));
  };
  const fastest = apply("max", growth, apply("max", atExtreme(Math.min), atExtreme(Math.max)));
  const isAbsent = apply("<=", apply("abs", sym(name)), tiny);
  const isUnfed = apply("<=", apply("abs", reaction), mul(2 * tiny, apply("abs", growth)));
  return apply("if", apply("and", isAbsent, isUnfed), fastest, 0);
}
