import type { Evaluator, Form, Test } from "@morphogen/assembly";
import type { Species } from "@morphogen/core";
import { mul, neg, sub, type Expr } from "@morphogen/expr";
import { gainsOf } from "../compartments/meeting.js";
import { massesOf } from "./local.js";
import type { BrokenSpace } from "./space.js";
import type { Trace } from "./trace.js";

/** ∫ gain·w, but for facets where the species is fixed: the wall takes what it gains there. */
function gainTests(trace: Trace, species: Species, gain: Expr): Test[] {
  if (species.uniform) return trace.fieldOf(species).test(gain);
  return trace.shared(species, gain, (side, share) =>
    side.fieldOf(species).test(mul(share, sub(1, side.whereFixed(species)))),
  );
}

/** Each rate is evaluated once and tested with opposite signs, so that an exchange cannot make or lose mass. */
export function exchangeForms(space: BrokenSpace): Form[] {
  const { wallValue, intake } = space.options.walls ?? {};
  return space.meetings.flatMap(({ exchange: { from, to, rate }, region }): Form[] => {
    const trace = space.on(region, space.degreeFor([rate], space.order));
    const given = trace.of(rate, wallValue);
    const ends = space.model.species
      .filter(({ name }) => name === from || name === to)
      .map((species) => ({ species, gain: species.name === to ? given : neg(given) }));
    const tests = ends.flatMap(({ species, gain }) => gainTests(trace, species, gain));
    const recorded = ends
      .filter(({ species }) => !species.uniform)
      .flatMap(({ species, gain }) =>
        trace.shared(species, gain, (side, share) => intake?.(species, side)?.test(share) ?? []),
      );
    return [
      { tag: "exchange", sites: trace.frame, tests },
      { tag: "diffusion", sites: trace.frame, tests: recorded },
    ];
  });
}

/** ∂u/∂t in the cells of a species, less the projection of what exchanges bring into them. */
export function unexplainedRate(
  cells: Trace,
  species: Species,
  evaluator: Evaluator,
  rates: Float64Array,
): Expr {
  const { space, frame, placement } = cells;
  const [rest, masses] = [rates.slice(), massesOf(space, species)];
  for (const { region, formula } of gainsOf(space.meetings, species)) {
    if (region.dimension !== placement.dimension) continue;
    const trace = space.on(region, space.degreeFor([formula], space.order));
    evaluator
      .integrate(trace.frame, trace.shared(species, trace.of(formula, space.options.walls?.wallValue)))
      .forEach((load, entry) => (rest[entry] -= load / masses[entry]));
  }
  return frame.given(rest, space.elementOf(species), space.entriesOf(species, placement));
}
