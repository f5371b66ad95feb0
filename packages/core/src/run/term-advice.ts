import type { Vector } from "@morphogen/wasm";
import type { System } from "../contracts/index.js";
import { brief } from "../names.js";
import { evaluateTerms, nonFiniteBlocks } from "../system/blocks.js";

const ON_WALLS =
  ' Some schemes take it on the walls too. A term such as (2/x)·∂u/∂x can stand in the reaction, as "2/x*diff(u, x)".';

/** After a failure: names a term that has no value even at the last good state, if there is one. */
export function undefinedTermAdvice(system: System, t: number, u: Vector): string | undefined {
  return system.arena.withScratch((scratch) => {
    const rates = scratch.vector(system.size);
    for (const term of system.terms) {
      evaluateTerms(system, t, u, rates, [term]);
      const [species] = nonFiniteBlocks(system, rates);
      if (species === undefined) continue;
      const advice = `The ${term.tag} of ${species} is not finite at t = ${brief(t)}. Look for a division by zero in it.`;
      return term.tag === "convection" ? advice + ON_WALLS : advice;
    }
    return undefined;
  });
}
